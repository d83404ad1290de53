using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FbpoGen;

/// <summary>The stored form of <see cref="SelectionKeys"/>. It is public for the code that System.Text.Json generates.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SelectionKeysJsonConverter : JsonConverter<SelectionKeys>
{
    private const string Format = "fbpo-keys/1";

    /// <inheritdoc/>
    public override SelectionKeys Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Read(JsonElement.ParseValue(ref reader));

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, SelectionKeys value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        Write(writer, value);
    }

    internal static SelectionKeys Read(JsonElement root)
    {
        if (Member(root, "format", JsonValueKind.String)?.GetString() is not { } format)
            throw new JsonException($"These are not stored keys, which are an object with \"format\": \"{Format}\".");
        if (format != Format)
            throw new JsonException($"The keys have the format \"{format}\", but this release reads only \"{Format}\".");
        if (Member(root, "blocks", JsonValueKind.Object) is not { } blocks)
            throw new JsonException("The stored keys have no object \"blocks\".");

        Dictionary<string, IReadOnlyList<string>> keys = [];
        foreach (JsonProperty block in blocks.EnumerateObject())
        {
            bool isList = block.Value.ValueKind == JsonValueKind.Array
                && block.Value.EnumerateArray().All(key => key.ValueKind == JsonValueKind.String);
            if (!isList)
                throw new JsonException($"The keys of block '{block.Name}' must be an array of strings.");
            if (!keys.TryAdd(block.Name, [.. block.Value.EnumerateArray().Select(key => key.GetString()!)]))
                throw new JsonException($"The stored keys have block '{block.Name}' twice.");
        }

        return new SelectionKeys(keys);
    }

    internal static void Write(Utf8JsonWriter writer, SelectionKeys value)
    {
        writer.WriteStartObject();
        writer.WriteString("format", Format);
        writer.WriteStartObject("blocks");
        foreach ((string block, IReadOnlyList<string> keys) in value.Blocks)
        {
            writer.WriteStartArray(block);
            foreach (string key in keys)
                writer.WriteStringValue(key);
            writer.WriteEndArray();
        }

        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static JsonElement? Member(JsonElement owner, string name, JsonValueKind kind) =>
        owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement member) && member.ValueKind == kind
            ? member
            : null;
}
