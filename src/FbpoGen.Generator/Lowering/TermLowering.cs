using FbpoGen.Generator.Algebra;
using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator.Lowering;

/// <summary>What is known of a problem before its terms' bodies are read.</summary>
/// <param name="Methods">Its terms and constraints.</param>
internal sealed record ProblemOutline(
    ReadingContext Context, TypeScope Scope, List<DeclaredBlock> Blocks, bool Minimize, List<DeclaredTerm> Methods)
{
    public bool HasConstraints => Methods.Exists(method => method.Model.IsConstraint);

    /// <summary>Whether a method is the whole objective.</summary>
    public bool IsOnlyTerm(DeclaredTerm method) =>
        method.Model is { IsConstraint: false, Repeat: null } && Methods.Count(other => !other.Model.IsConstraint) == 1;
}

/// <summary>A sound term: its products, and the generated copies of it and its helpers, which compute their factors.</summary>
/// <param name="Products">Those of a ratio's numerator. A constraint has none.</param>
/// <param name="Reads">Each block that the term sums over, and whether with signs.</param>
internal sealed record LoweredTerm(
    MethodDeclarationSyntax Syntax, TermModel Model, IReadOnlyList<Product> Products, HashSet<(int Block, bool Signed)> Reads,
    IReadOnlyList<PlacedCopy> Copies)
{
    public bool IsRatio { get; init; }
}

/// <summary>Lowers the body of one term or constraint to products, or to diagnostics.</summary>
internal static class TermLowering
{
    /// <summary>Null when the term has an error.</summary>
    public static LoweredTerm? Lower(ProblemOutline problem, DeclaredTerm declared)
    {
        if (declared.Syntax is not { } syntax)
            return null;

        Findings findings = problem.Context.Findings;
        Action forget = findings.Checkpoint();
        LoweredTerm? lowered = null;
        findings.IsInConstraint = declared.Model.IsConstraint;
        foreach (Approach approach in Approaches(problem, declared).TakeWhile(_ => lowered is null))
        {
            forget();
            lowered = Lower(problem, declared, syntax, approach);
        }

        findings.IsInConstraint = false;
        return lowered;
    }

    // A fixed count stays a sum wherever it can. The products are then right for selections that break the limit too. A ratio takes
    // several solves, so it comes last.
    private static IEnumerable<Approach> Approaches(ProblemOutline problem, DeclaredTerm declared)
    {
        bool hasFixedCount = declared.Model.Arguments.Any(block => block is { } index && problem.Blocks[index].HasFixedCount);
        static bool[] Choices(bool isPossible) => isPossible ? [false, true] : [false];
        return from allowsRatio in Choices(problem.IsOnlyTerm(declared))
               from usesFixedCounts in Choices(hasFixedCount)
               select new Approach(usesFixedCounts, allowsRatio);
    }

    private static LoweredTerm? Lower(ProblemOutline problem, DeclaredTerm declared, MethodDeclarationSyntax syntax, Approach approach)
    {
        HashSet<string> reserved = [.. Slots.Identifiers(syntax)];
        (Action forget, int errors) = (problem.Context.Findings.Checkpoint(), problem.Context.Findings.ErrorCount);
        while (true)
        {
            var term = new TermContext(problem, declared, reserved, approach.UsesFixedCounts);
            LoweredTerm? lowered = TryRead(term, syntax, approach.AllowsRatio);
            if (problem.Context.Findings.ErrorCount > errors)
                return null;
            if (!term.Slots.HasClash)
                return lowered;
            forget();
        }
    }

    private static LoweredTerm? TryRead(TermContext term, MethodDeclarationSyntax syntax, bool allowsRatio)
    {
        try
        {
            return Read(term, syntax, allowsRatio);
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

    private static LoweredTerm Read(TermContext term, MethodDeclarationSyntax syntax, bool allowsRatio)
    {
        Frame frame = term.Calls.Start(syntax);
        Quotient? ratio = allowsRatio ? Ratios.TryRead(term) : null;
        (TermModel model, IReadOnlyList<Product> products) = term.IsConstraint ? (ReadConstraint(term), []) : ReadTerm(term, ratio);
        UnusedSelections.Warn(term);

        string name = frame.Placement.Name(term, Names.Copy(term.Name));
        var copy = new MethodCopy(
            $"Runs the selectors of <c>{term.Name}</c> once per item, and adds its products to the problem.",
            $"{frame.Placement.Modifiers(term.Problem.Type, isThroughCaller: true, syntax)}void {name}",
            new(frame.Method.Parameters.Select(Parameter).Prepend($"{Names.Support}.ProblemBuilder {term.Slots.Builder}")),
            Constraints: "",
            new(term.Script.Lines()));
        return new LoweredTerm(
            syntax, model with { Copy = name }, products, term.Sums.Reads, [frame.Placement.Place(term, copy), .. term.Calls.Copies])
        {
            IsRatio = ratio is not null,
        };
    }

    private static (TermModel Model, IReadOnlyList<Product> Products) ReadTerm(TermContext term, Quotient? ratio)
    {
        string? end = null;
        Polynomial value = ratio?.Numerator
            ?? term.Calls.ReadNumber(leave: () => term.Script.Add($"goto {end ??= term.Slots.Plain("done")};"));
        SquareChecks.Check(term, value);

        if (end is not null)
            term.Script.Add($"{end}:;");
        foreach (Product product in value.Products)
            term.Script.Add($"{term.Slots.Builder}.Add({Notation.Arguments(product)});");
        foreach (Product product in ratio?.Denominator.Products ?? [])
            term.Script.Add($"{term.Slots.Builder}.AddToDenominator({Notation.Arguments(product)});");

        IEnumerable<string> formula = value.Products.Select(product => Notation.Formula(product) + Repetition(term));
        IEnumerable<string> below = ratio?.Denominator.Products.Select(Notation.Formula).Prepend("divided by") ?? [];
        return (term.Declared.Model with { Formula = new(formula.Concat(below)) }, value.Products);
    }

    private static TermModel ReadConstraint(TermContext term)
    {
        new ConditionLowering(term, leave: () => term.Script.Add("return;")).ReadBody();
        IReadOnlyList<Comparison> found = term.Comparisons.Found;
        return term.Declared.Model with
        {
            Type = NumberTypes.Common([.. found.Select(comparison => comparison.Type)]),
            Formula = new(found.Select(comparison => $"{term.Name}: {comparison.Formula}{Repetition(term)}")),
            MayBeIdle = found.All(comparison => comparison.MayBeSkipped),
            OnlyCounts = found.All(comparison => comparison.IsCount),
        };
    }

    private static string Parameter(IParameterSymbol parameter) =>
        $"{(parameter.Type.SelectedType() is null ? "int" : HelperSignature.StandIn(parameter.Type))} {Names.Escape(parameter.Name)}";

    private static string Repetition(TermContext term)
    {
        TermModel model = term.Declared.Model;
        string? counter = term.Frame.Method.Parameters.FirstOrDefault(parameter => model.Arguments[parameter.Ordinal] is null)?.Name;
        return model.Repeat is { } repeat ? $", for each {counter} < {repeat.Code.Replace("global::", "")}" : "";
    }

    private sealed record Approach(bool UsesFixedCounts, bool AllowsRatio);
}
