using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Lowering;
using FbpoGen.Generator.Model;
using FbpoGen.Generator.Reading;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FbpoGen.Generator;

/// <summary>The one front end. It turns a problem class into a model for the generator, and findings for the analyzer.</summary>
internal static class ProblemReader
{
    /// <summary>Gives null when nothing can be generated. A broken problem still has a model, for its stub.</summary>
    public static ProblemModel? Read(ReadingContext context)
    {
        AttributeData attribute = context.Type.Attributes(Symbols.Problem).First();
        var reader = new AttributeReader(context, attribute);
        if (reader.Syntax.Parent?.Parent is not TypeDeclarationSyntax declaration)
            return null;
        Location name = declaration.Identifier.GetLocation();

        TypeScope? scope = ScopeReader.Read(context, declaration);
        bool minimize = ReadSense(context, attribute, reader);
        List<DeclaredBlock> blocks = BlockReader.Read(context);
        List<DeclaredTerm> terms = ReadTerms(context, blocks);
        if (!InheritsMembers(context, name))
            CheckNotEmpty(context, name, blocks);
        EquatableArray<string> taken = new(NameChecks.Taken(context, terms.Select(term => term.Model.Name)));
        if (scope is null)
            return null;

        scope = scope with { ShortNames = ShortNames.Find(context, declaration, blocks) };
        LoweredTerm[] lowered = [.. terms.Select(term => TermLowering.Lower(context, blocks, term, minimize)).OfType<LoweredTerm>()];
        if (context.Compilation.Assembly.GetAttributes().Any(mark => mark.AttributeClass.Is("System", nameof(CLSCompliantAttribute))))
            context.QuietWarnings.UnionWith(["CS3001", "CS3002", "CS3003", "CS3005", "CS3008", "CS3009"]);
        string? failure = context.Findings.Failure;
        if (failure is not null)
            lowered = [];

        var api = new ProblemApi(
            scope,
            minimize,
            new(blocks.Select((block, index) => block.Model with { IsSpin = IsSpin(lowered, index) })),
            new(failure is null ? lowered.Select(term => term.Model) : terms.Select(term => term.Model)),
            failure is null ? StructureReader.Read(context, name, blocks, lowered) : new Structure(new([]), new([]), "has errors"),
            failure,
            taken,
            new(context.QuietWarnings));
        return new ProblemModel(api, new(
            lowered.GroupBy(term => term.Syntax.Parent!).Select((part, index) =>
                new TermFile(scope, index, ScopeReader.Namespaces(context, part.Key), new(part.Select(term => term.Copy))))));
    }

    /// <summary>The attribute that would make a member part of a problem, as the user writes it. Null if it has none.</summary>
    public static string? RoleOf(ISymbol member) =>
        member.Has(Symbols.Term) ? "[Term]" : member.Has(Symbols.Block) ? "[Block]" : member.Has(Symbols.Limit) ? "[Limit]" : null;

    private static bool ReadSense(ReadingContext context, AttributeData attribute, AttributeReader reader)
    {
        if (attribute.ConstructorArguments is not [{ Kind: TypedConstantKind.Enum, Value: int sense }])
        {
            context.Findings.FailSilently();
            return false;
        }

        if (sense is not (0 or 1))
            reader.Refuse(reader.Syntax.ArgumentList!.Arguments[0], "is not a sense", "Write Sense.Maximize or Sense.Minimize");
        return sense == 1;
    }

    private static List<DeclaredTerm> ReadTerms(ReadingContext context, List<DeclaredBlock> blocks)
    {
        List<DeclaredTerm> terms = [];
        foreach (IMethodSymbol method in context.Members.OfType<IMethodSymbol>().Where(method => method.Has(Symbols.Term)))
        {
            if (method.Name.Length == 0)
                context.Findings.FailSilently();
            else if (NameChecks.IsFree(context, method, terms))
                terms.Add(new SignatureReader(context, blocks, method.PartialImplementationPart ?? method).Read());
        }

        return terms;
    }

    private static bool InheritsMembers(ReadingContext context, Location name)
    {
        ISymbol? inherited = context.Type.BaseType.AndBases().Concat(context.Type.AllInterfaces)
            .SelectMany(parent => parent.GetMembers())
            .FirstOrDefault(member => RoleOf(member) is not null);
        if (inherited is null)
            return false;

        // A base type in this project that is no problem has an error of its own.
        if (inherited.Locations.Any(location => location.IsInSource) && !inherited.ContainingType.Has(Symbols.Problem))
        {
            context.Findings.FailSilently();
        }
        else
        {
            context.Findings.Report(
                Rules.Misplaced, name, RoleOf(inherited)!, $"{inherited.ContainingType.Name}.{inherited.Name}",
                "blocks and terms are not inherited", $"Declare them all in '{context.Type.Name}'");
        }

        return true;
    }

    private static void CheckNotEmpty(ReadingContext context, Location name, List<DeclaredBlock> blocks)
    {
        if (blocks.Count == 0)
            context.Findings.Report(
                Rules.Empty, name, context.Type.Name, "blocks",
                "Put [Block] on a property or field that holds the items to choose from");
        else if (!context.Members.OfType<IMethodSymbol>().Any(method => method.Has(Symbols.Term)))
            context.Findings.Report(
                Rules.Empty, name, context.Type.Name, "terms", "Put [Term] on a method that computes a part of the objective");
    }

    // A block that only signed sums read is a block of spins, which keeps its weights as the user gave them.
    private static bool IsSpin(LoweredTerm[] terms, int block) =>
        terms.Any(term => term.Reads.Contains((block, true))) && !terms.Any(term => term.Reads.Contains((block, false)));
}
