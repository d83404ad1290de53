using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;

namespace FbpoGen.Generator.Emit;

/// <summary>The parts that the generated files of a problem have in common.</summary>
internal static class Files
{
    /// <summary>Callers need the annotations. Checking the generated bodies as well would only slow their builds.</summary>
    public const string Nullable = "#nullable enable annotations";

    /// <summary>Marks a member for coverage tools and other generators.</summary>
    public static string GeneratedCode { get; } =
        $"[global::System.CodeDom.Compiler.GeneratedCodeAttribute(\"FbpoGen\", "
            + $"\"{typeof(Files).Assembly.GetName().Version.ToString(3)}\")]";

    /// <summary>Writes a body inside each of the headers, the outermost first.</summary>
    public static void Nest(this SourceWriter writer, IEnumerable<string> headers, Action body)
    {
        SourceWriter.Scope[] scopes = [.. headers.Select(header => writer.Block(header))];
        body();
        foreach (SourceWriter.Scope scope in scopes)
            scope.Dispose();
    }

    /// <summary>Writes each item, with a blank line between two.</summary>
    public static void Spaced<T>(this SourceWriter writer, IEnumerable<T> items, Action<T> write)
    {
        string? gap = null;
        foreach (T item in items)
        {
            if (gap is not null)
                writer.Line(gap);
            write(item);
            gap = "";
        }
    }

    public static void Summary(this SourceWriter writer, string xml) => writer.Line($"/// <summary>{xml}</summary>");

    /// <summary>Writes a documented member after a blank line. The lines after the first are indented.</summary>
    public static void Member(this SourceWriter writer, string summary, string first, params string[] rest)
    {
        writer.Line();
        writer.Summary(summary);
        writer.Line(first);
        writer.Lines(rest.Select(line => "    " + line));
    }

    /// <summary>The user's text, made safe for a documentation comment. A line separator would end the comment.</summary>
    public static string Xml(string text) => string.Concat(text.Select((character, index) => character switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '\u2028' or '\u2029' or '\uFFFE' or '\uFFFF' => " ",
        _ when char.IsControl(character) => " ",
        _ when char.IsSurrogate(character) && !char.IsSurrogatePair(text, index)
            && !(index > 0 && char.IsSurrogatePair(text, index - 1)) => " ",
        _ => character.ToString(),
    }));

    public static string Item(this BlockModel block) => block.ItemType ?? "dynamic";

    public static string Variable(this BlockModel block) => Names.Escape(block.Parameter);

    public static string Key(this BlockModel block) => Names.Literal(block.Name);

    /// <summary>The name of a generated type. The stub of a broken problem gives way to a user's member.</summary>
    public static string TypeName(this ProblemApi api, string name) => Names.Unused(name, api.TakenNames);
}
