using System.Collections.Immutable;
using System.Reflection;
using System.Runtime.Loader;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Emit;

namespace FbpoGen.Generator.Tests.Support;

/// <summary>Compiles a user's files with the generator and the analyzer, with every warning on.</summary>
internal sealed class Build
{
    public const string Usings = "using System; using System.Collections.Generic; using System.Linq; using System.Numerics; "
        + "using FbpoGen; using Rationals;\n";

    private static readonly Type[] Libraries = [typeof(Selection), typeof(Rationals.Rational), typeof(Build)];
    private readonly Lazy<Diagnostic[]> _diagnostics;

    public Build(params string[] files)
        : this(Compile(files))
    {
    }

    public Build(CSharpCompilation input)
    {
        GeneratorDriver driver = Driver(input)
            .RunGeneratorsAndUpdateCompilation(input, out Compilation output, out ImmutableArray<Diagnostic> crashes);
        Assert.Empty(crashes);
        (Output, Generated) = (output, driver.GetRunResult().Results[0].GeneratedSources);
        _diagnostics = new(() =>
        [
            .. Output.WithAnalyzers(ImmutableArray.Create<DiagnosticAnalyzer>(new ProblemAnalyzer())).GetAllDiagnosticsAsync()
                .GetAwaiter().GetResult()
                .Where(found => found.Severity != DiagnosticSeverity.Hidden)
                .OrderBy(found => found.Location.SourceSpan.Start),
        ]);
    }

    public static IReadOnlyList<MetadataReference> References { get; } =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetDirectoryName(path) == Path.GetDirectoryName(typeof(object).Assembly.Location))
            .Concat(Libraries.Select(type => type.Assembly.Location))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>CS1701, about Rationals being built for an older runtime, is off in every SDK project too.</summary>
    public static CSharpCompilationOptions Options { get; } = new(
        OutputKind.DynamicallyLinkedLibrary,
        nullableContextOptions: NullableContextOptions.Enable,
        warningLevel: 9999,
        checkOverflow: true,
        specificDiagnosticOptions: [new("CS1701", ReportDiagnostic.Suppress)]);

    public Compilation Output { get; }

    public ImmutableArray<GeneratedSourceResult> Generated { get; }

    /// <summary>Those of the compiler and of the analyzer, in the order of the source.</summary>
    public Diagnostic[] Diagnostics => _diagnostics.Value;

    public IEnumerable<Diagnostic> Complaints => Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning);

    public static CSharpCompilation Compile(IEnumerable<string> files, CSharpParseOptions? options = null) =>
        CSharpCompilation.Create(
            "User" + Guid.NewGuid().ToString("N"),
            files.Select((text, index) => CSharpSyntaxTree.ParseText(text, options, $"/src/File{index}.cs", Encoding.UTF8)),
            References,
            Options);

    public static GeneratorDriver Driver(Compilation input) => CSharpGeneratorDriver.Create(
        [new ProblemGenerator().AsSourceGenerator()],
        parseOptions: (CSharpParseOptions)input.SyntaxTrees.First().Options,
        driverOptions: new GeneratorDriverOptions(IncrementalGeneratorOutputKind.None, trackIncrementalGeneratorSteps: true));

    public static string TextAt(Location location) => location.SourceTree!.GetText().ToString(location.SourceSpan);

    public MemoryStream Emit(Stream? symbols = null)
    {
        var image = new MemoryStream();
        EmitResult result =
            Output.Emit(image, symbols, options: new EmitOptions(debugInformationFormat: DebugInformationFormat.PortablePdb));
        Assert.True(result.Success, string.Join("\n", result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)));
        image.Position = 0;
        return image;
    }

    public Assembly Load() => AssemblyLoadContext.Default.LoadFromStream(Emit());

    /// <summary>Calls the one static method named Run.</summary>
    public object? Run() => Load().GetTypes()
        .Select(type => type.GetMethod("Run", BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
        .Single(method => method is not null)!
        .Invoke(null, BindingFlags.DoNotWrapExceptions, binder: null, [], culture: null);
}
