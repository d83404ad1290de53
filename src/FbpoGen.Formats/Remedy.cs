using System.Globalization;

namespace FbpoGen.Formats;

/// <summary>A value for one option, and what it is good for.</summary>
public sealed class Remedy
{
    internal Remedy(string purpose, string option, object? value) => (Purpose, Option, Value) = (purpose, option, value);

    /// <summary>The start of a sentence, such as "If it is a header".</summary>
    public string Purpose { get; }

    /// <summary>
    /// The name of a property of <see cref="TableOptions"/>, <see cref="ProblemOptions"/> or <see cref="GraphOptions"/>.
    /// </summary>
    public string Option { get; }

    /// <summary>The value to give that property, or null when only the user knows it.</summary>
    public object? Value { get; }

    /// <summary>The advice as a sentence.</summary>
    public override string ToString() => $"{Purpose}, set {Option}" + Value switch
    {
        null => ".",
        bool flag => flag ? " to true." : " to false.",
        Enum => $" to {Value.GetType().Name}.{Value}.",
        char mark => $" to '{mark}'.",
        _ => string.Create(CultureInfo.InvariantCulture, $" to \"{Value}\"."),
    };

    internal static Remedy Header(string purpose, bool hasHeader) => new(purpose, nameof(TableOptions.HasHeader), hasHeader);

    internal static Remedy Labels(string purpose, bool hasLabels) => new(purpose, nameof(TableOptions.HasRowLabels), hasLabels);

    internal static Remedy Rows(string purpose, string? list) => new(purpose, nameof(TableOptions.Rows), list);

    internal static Remedy Columns(string purpose, string list) => new(purpose, nameof(TableOptions.Columns), list);

    internal static Remedy Separator(string purpose) => new(purpose, nameof(TableOptions.Separator), null);

    internal static Remedy Format(string purpose, Enum? format) => new(purpose, nameof(TableOptions.Format), format);
}
