using FbpoGen.Generator.Emit;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator;

/// <summary>Gives each [FactorizedProblem] type its solver. It reports nothing: <see cref="ProblemAnalyzer"/> does.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ProblemGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<ProblemModel> problems = context.SyntaxProvider
            .ForAttributeWithMetadataName("FbpoGen." + Symbols.Problem, static (node, _) => node is TypeDeclarationSyntax, Read)
            .Where(static problem => problem is not null)!;

        IncrementalValuesProvider<ProblemApi> apis =
            problems.Select(static (problem, _) => problem.Api).WithTrackingName(nameof(ProblemApi));
        IncrementalValueProvider<EquatableArray<int>> dimensions = apis
            .SelectMany(static (api, _) => api.PlanChain()?.Levels.Select(level => level.Dimension) ?? [])
            .Collect()
            .Select(static (all, _) => new EquatableArray<int>(all.Distinct().OrderBy(dimension => dimension)));

        context.RegisterSourceOutput(dimensions, static (output, dimensions) =>
        {
            if (dimensions.Count > 0)
                output.AddSource("Kernels.g.cs", KernelFileEmitter.Emit(dimensions));
        });
        context.RegisterSourceOutput(
            apis, static (output, api) => output.AddSource($"{api.Scope.FileName}.g.cs", ProblemEmitter.Emit(api)));

        context.RegisterPostInitializationOutput(static output => output.AddSource(LinePaths.AnchorName, LinePaths.AnchorText));
        IncrementalValueProvider<LinePaths> paths =
            context.CompilationProvider.Select(static (compilation, _) => LinePaths.Of(compilation));
        IncrementalValuesProvider<TermFile> termFiles =
            problems.SelectMany(static (problem, _) => problem.TermFiles).WithTrackingName(nameof(TermFile));
        context.RegisterSourceOutput(termFiles.Combine(paths), static (output, input) =>
        {
            (TermFile file, LinePaths paths) = input;
            string number = file.Part == 0 ? "" : $"{file.Part + 1}";
            output.AddSource($"{file.Scope.FileName}.Terms{number}.g.cs", TermEmitter.Emit(file, paths));
        });
    }

    private static ProblemModel? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellationToken)
    {
        // A type that has the attribute on two of its parts must still get one set of files.
        return context.TargetSymbol is INamedTypeSymbol type
            && type.Attributes(Symbols.Problem).FirstOrDefault() == context.Attributes[0]
            ? ProblemReader.Read(new ReadingContext(type, context.SemanticModel, cancellationToken))
            : null;
    }
}
