using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Lowering;

/// <summary>What is known of a problem before its terms' bodies are read.</summary>
internal sealed record ProblemOutline(ReadingContext Context, TypeScope Scope, List<DeclaredBlock> Blocks, bool Minimize);

/// <summary>A sound term: its products, and the generated copies of it and its helpers, which compute their factors.</summary>
/// <param name="Reads">Each block that the term sums over, and whether with signs.</param>
internal sealed record LoweredTerm(
    MethodDeclarationSyntax Syntax, TermModel Model, IReadOnlyList<Product> Products, HashSet<(int Block, bool Signed)> Reads,
    IReadOnlyList<PlacedCopy> Copies);

/// <summary>Lowers the body of one term to products, or to diagnostics.</summary>
internal static class TermLowering
{
    /// <summary>Null when the term has an error.</summary>
    public static LoweredTerm? Lower(ProblemOutline problem, DeclaredTerm declared)
    {
        if (declared.Syntax is not { } syntax)
            return null;

        // A fixed count stays a sum wherever it can. The products are then right for selections that break the limit too.
        Action forget = problem.Context.Findings.Checkpoint();
        LoweredTerm? lowered = Lower(problem, declared, syntax, usesFixedCounts: false);
        if (lowered is not null || !declared.Model.Arguments.Any(block => block is { } index && problem.Blocks[index].HasFixedCount))
            return lowered;
        forget();
        return Lower(problem, declared, syntax, usesFixedCounts: true);
    }

    private static LoweredTerm? Lower(
        ProblemOutline problem, DeclaredTerm declared, MethodDeclarationSyntax syntax, bool usesFixedCounts)
    {
        HashSet<string> reserved = [.. Slots.Identifiers(syntax)];
        (Action forget, int errors) = (problem.Context.Findings.Checkpoint(), problem.Context.Findings.ErrorCount);
        while (true)
        {
            var term = new TermContext(problem, declared, reserved, usesFixedCounts);
            LoweredTerm? lowered = TryRead(term, syntax);
            if (problem.Context.Findings.ErrorCount > errors)
                return null;
            if (!term.Slots.HasClash)
                return lowered;
            forget();
        }
    }

    private static LoweredTerm? TryRead(TermContext term, MethodDeclarationSyntax syntax)
    {
        try
        {
            return Read(term, syntax);
        }
        catch (RefusedException)
        {
            return null;
        }
        catch (InsufficientExecutionStackException)
        {
            _ = term.TooComplex(syntax, "is nested too deeply, with the helpers that it calls");
            return null;
        }
        finally
        {
            term.Findings.Calls.Clear();
        }
    }

    private static LoweredTerm Read(TermContext term, MethodDeclarationSyntax syntax)
    {
        Frame frame = term.Calls.Start(syntax);
        string? end = null;
        Polynomial value = term.Calls.ReadNumber(leave: () => term.Script.Add($"goto {end ??= term.Slots.Plain("done")};"));
        SquareChecks.Check(term, value);
        UnusedSelections.Warn(term);

        if (end is not null)
            term.Script.Add($"{end}:;");
        foreach (Product product in value.Products)
            term.Script.Add($"{term.Slots.Builder}.Add({Notation.Arguments(product)});");

        string name = frame.Placement.Name(term, Names.Copy(term.Name));
        var copy = new MethodCopy(
            $"Runs the selectors of <c>{term.Name}</c> once per item, and adds its products to the problem.",
            $"{frame.Placement.Modifiers(term.Problem.Type, isThroughCaller: true, syntax)}void {name}",
            new(frame.Method.Parameters.Select(Parameter).Prepend($"{Names.Support}.ProblemBuilder {term.Slots.Builder}")),
            Constraints: "",
            new(term.Script.Lines()));
        TermModel model = term.Declared.Model with { Copy = name, Formula = new(Formula(term, value)) };
        return new LoweredTerm(
            syntax, model, value.Products, term.Sums.Reads, [frame.Placement.Place(term, copy), .. term.Calls.Copies]);
    }

    private static string Parameter(IParameterSymbol parameter) =>
        $"{(parameter.Type.SelectedType() is null ? "int" : HelperSignature.StandIn(parameter.Type))} {Names.Escape(parameter.Name)}";

    private static IEnumerable<string> Formula(TermContext term, Polynomial value)
    {
        TermModel model = term.Declared.Model;
        string? counter = term.Frame.Method.Parameters.FirstOrDefault(parameter => model.Arguments[parameter.Ordinal] is null)?.Name;
        string repetition = model.Repeat is { } repeat ? $", for each {counter} < {repeat.Code.Replace("global::", "")}" : "";
        return value.Products.Select(product => Notation.Formula(product) + repetition);
    }
}
