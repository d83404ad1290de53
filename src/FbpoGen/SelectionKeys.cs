using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FbpoGen;

/// <summary>The keys of the chosen items in each block: a solution in a form that can be stored, and started from later.</summary>
[JsonConverter(typeof(SelectionKeysJsonConverter))]
public sealed class SelectionKeys
{
    /// <summary>Copies the keys of each block, such as those read back from a database.</summary>
    public SelectionKeys(IEnumerable<KeyValuePair<string, IReadOnlyList<string>>> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        Blocks = blocks.ToDictionary(block => block.Key, Copy, StringComparer.Ordinal).AsReadOnly();

        static IReadOnlyList<string> Copy(KeyValuePair<string, IReadOnlyList<string>> block) =>
            block.Value is { } keys && keys.All(key => key is not null)
                ? [.. keys]
                : throw new ArgumentException($"Block '{block.Key}' has a null in place of a key.", nameof(blocks));
    }

    /// <summary>By the name of each block, the keys of its chosen items, as text that is the same in every culture.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Blocks { get; }

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    /// <exception cref="JsonException">The text is something else.</exception>
    public static SelectionKeys FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        var leniently = new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        using var document = JsonDocument.Parse(json.TrimStart('\uFEFF'), leniently);
        return SelectionKeysJsonConverter.Read(document.RootElement);
    }

    /// <summary>The keys as JSON, which every later release reads.</summary>
    public string ToJson()
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes))
            SelectionKeysJsonConverter.Write(writer, this);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    /// <inheritdoc cref="ToJson"/>
    public override string ToString() => ToJson();
}
