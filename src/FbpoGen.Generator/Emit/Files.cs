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

    public static string Items(this BlockModel block) => $"global::System.Collections.Generic.IEnumerable<{block.Item()}>";

    /// <summary>The body of each member of a broken problem.</summary>
    public static string Throw(this ProblemApi api) =>
        $"throw new global::System.InvalidOperationException({Names.Literal(api.Failure!)})";

    /// <summary>A member's expression, or what stands for it in a broken problem.</summary>
    public static string OrThrow(this ProblemApi api, string body) => api.Failure is null ? body : api.Throw();

    /// <summary>A name for a generated local or parameter, beside those that stand for the blocks.</summary>
    public static string Local(this ProblemApi api, string name) => Names.Unused(name, api.Blocks.Select(block => block.Parameter));

    public static string Sense(this ProblemApi api) => $"global::FbpoGen.Sense.{(api.Minimize ? "Minimize" : "Maximize")}";

    public static string AssessmentType(this ProblemApi api) =>
        $"global::FbpoGen.Assessment<{api.ValueType.Code()}, {api.TypeName(Names.Solution)}.{Names.TermValues}>";

    /// <summary>The call that adds a block to a builder, up to its limits.</summary>
    public static string Declaration(this BlockModel block, string items)
    {
        string domain = $"global::FbpoGen.Modeling.Domain.{(block.IsSpin ? "Spin" : "Binary")}";
        return block.ItemKey is { } key
            ? $"KeyedBlock<{block.Item()}>({block.Key()}, {items}, static item => {key}, {domain}"
            : $"Block<{block.Item()}>({block.Key()}, {items}, {domain}";
    }

    /// <summary>The declaration of a method that the problem itself gets, in the form that its kind of type allows.</summary>
    public static string Header(this ProblemApi api, string returns, string name, string parameters) => api.Scope.Kind switch
    {
        ScopeKind.Static => $"public static {returns} {name}({parameters})",
        ScopeKind.Extensions =>
            $"public static {returns} {name}(this object {api.Local("problem")}{(parameters.Length == 0 ? "" : ", ")}{parameters})",
        _ => $"public {returns} {name}({parameters})",
    };

    /// <summary>The name of a generated type. The stub of a broken problem gives way to a user's member.</summary>
    public static string TypeName(this ProblemApi api, string name) => Names.Unused(name, api.TakenNames);
}
