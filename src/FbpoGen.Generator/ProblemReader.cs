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
    private static readonly string[] Roles = [Symbols.Term, Symbols.Constraint, Symbols.Block, Symbols.Limit];

    /// <summary>Gives null when nothing can be generated. A broken problem still has a model, for its stub.</summary>
    public static ProblemModel? Read(ReadingContext context)
    {
        AttributeData attribute = context.Type.Attributes(Symbols.Problem).First();
        var reader = new AttributeReader(context, attribute);
        if (reader.Syntax.Parent?.Parent is not TypeDeclarationSyntax declaration)
            return null;
        Location name = declaration.Identifier.GetLocation();

        TypeScope? scope = ScopeReader.Read(context, declaration);
        Action forget = context.Findings.Checkpoint();
        bool minimize = ReadSense(context, attribute, reader);
        List<DeclaredBlock> blocks = BlockReader.Read(context);
        List<DeclaredTerm> terms = ReadTerms(context, blocks);
        if (!HasUnreadableBase(context, name))
            CheckNotEmpty(context, name, blocks);
        EquatableArray<string> taken =
            new([.. NameChecks.Taken(context, terms.Select(term => term.Model.Name)), .. NameChecks.Yielded(context)]);
        if (scope is null)
            return null;

        if (scope.Kind == ScopeKind.Extensions)
        {
            // Most of what else is wrong with a file-local type follows from that.
            forget();
            blocks = blocks.ConvertAll(
                block => block with { Model = block.Model with { ItemType = NameOutside(context, block.ItemType) } });
            return Assemble(new ProblemOutline(context, scope, blocks, minimize, terms), name, lowered: [], taken);
        }

        scope = scope with { ShortNames = ShortNames.Find(context, declaration, blocks) };
        var outline = new ProblemOutline(context, scope, blocks, minimize, terms);
        return Assemble(outline, name, [.. terms.Select(term => TermLowering.Lower(outline, term)).OfType<LoweredTerm>()], taken);
    }

    /// <summary>The attribute that would make a member part of a problem, as the user writes it. Null if it has none.</summary>
    public static string? RoleOf(ISymbol member) =>
        Array.Find(Roles, member.Has) is { } attribute ? $"[{attribute.Replace(nameof(Attribute), "")}]" : null;

    private static ProblemModel Assemble(ProblemOutline outline, Location name, LoweredTerm[] lowered, EquatableArray<string> taken)
    {
        (ReadingContext context, TypeScope scope, List<DeclaredBlock> blocks, bool minimize, List<DeclaredTerm> terms) = outline;
        QuietComplianceWarnings(context);

        // A stub has a member for each term that is declared, so that the user's calls still bind, and no copies.
        string? failure = context.Findings.Failure;
        if (failure is not null)
            lowered = [];
        TermModel[] models = [.. failure is null ? lowered.Select(term => term.Model) : terms.Select(term => term.Model)];

        var api = new ProblemApi(
            scope,
            minimize,
            new(blocks.Select((block, index) => WithUses(block.Model, index, lowered))),
            new(models.Where(model => !model.IsConstraint)),
            failure is null ? StructureReader.Read(context, name, blocks, lowered) : new Structure(new([]), new([]), "has errors"),
            failure,
            taken,
            new(context.QuietWarnings))
        {
            HasProblemBase = context.Type.BaseType.AndBases().Any(parent => parent.Has(Symbols.Problem)),
            Constraints = new(models.Where(model => model.IsConstraint)),
            TakenOnRequest = new(NameChecks.YieldedOnRequest(context)),
        };
        return new ProblemModel(api, failure is null ? TermFiles(context, scope, lowered) : new([]));
    }

    // Generated members repeat the user's names and types, which need not be CLS-compliant where they are private.
    private static void QuietComplianceWarnings(ReadingContext context)
    {
        if (context.Compilation.Assembly.GetAttributes().Any(mark => mark.AttributeClass.Is("System", nameof(CLSCompliantAttribute))))
            context.QuietWarnings.UnionWith(["CS3001", "CS3002", "CS3003", "CS3005", "CS3008", "CS3009", "CS3024", "CS3027"]);
    }

    // Copies can share a file only if they go into one type, under the same using directives.
    private static EquatableArray<TermFile> TermFiles(ReadingContext context, TypeScope scope, LoweredTerm[] terms)
    {
        PlacedCopy[] copies = [.. terms.SelectMany(term => term.Copies), .. context.Bridges.Methods(scope)];
        return new(copies
            .GroupBy(copy => (copy.Scope, copy.Namespaces), copy => copy.Copy)
            .Select((part, index) => new TermFile(part.Key.Scope, index, part.Key.Namespaces, new(part))));
    }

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
        foreach (List<ISymbol> declarations in Inheritance.Members(context))
        {
            AttributeData? mark = declarations
                .SelectMany(declared => declared.Attributes(Symbols.Constraint).Concat(declared.Attributes(Symbols.Term)))
                .LastOrDefault();
            if (mark is null || declarations[declarations.Count - 1] is not IMethodSymbol method)
                continue;
            bool isConstraint = context.Findings.IsInConstraint = mark.AttributeClass!.Name == Symbols.Constraint;
            if (method.Name.Length == 0)
                context.Findings.FailSilently();
            else if (NameChecks.IsFree(context, method, isConstraint, terms))
                terms.Add(new SignatureReader(context, blocks, method.PartialImplementationPart ?? method, mark).Read());
        }

        context.Findings.IsInConstraint = false;
        return terms;
    }

    private static string? NameOutside(ReadingContext context, ITypeSymbol? item)
    {
        bool isVisible = item is not null && !IsOpen(item)
            && context.Compilation.IsSymbolAccessibleWithin(item, context.Compilation.Assembly);
        return isVisible ? item!.Code() : null;
    }

    private static bool IsOpen(ITypeSymbol type) => type switch
    {
        ITypeParameterSymbol => true,
        IArrayTypeSymbol array => IsOpen(array.ElementType),
        _ => type.Parts().Any(part => part.TypeArguments.Any(argument => argument is ITypeParameterSymbol)),
    };

    // The private terms of another assembly's problem cannot even be seen, so its attribute alone is enough.
    private static bool HasUnreadableBase(ReadingContext context, Location name)
    {
        ISymbol? inherited = context.Type.BaseType.AndBases()
            .Where(parent => !context.IsInSource(parent))
            .Concat(context.Type.AllInterfaces)
            .SelectMany(parent => parent.GetMembers().Append(parent))
            .FirstOrDefault(member => RoleOf(member) is not null || member.Has(Symbols.Problem));
        if (inherited is null)
            return false;

        // An interface in this project has an error of its own.
        if (context.IsInSource(inherited))
        {
            context.Findings.FailSilently();
        }
        else
        {
            context.Findings.Report(
                Rules.Misplaced, name, RoleOf(inherited) ?? "[FactorizedProblem]",
                inherited.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat),
                "blocks and terms are inherited only from a class whose source is in this project",
                $"Move that class, or '{context.Type.Name}'");
        }

        return true;
    }

    private static void CheckNotEmpty(ReadingContext context, Location name, List<DeclaredBlock> blocks)
    {
        bool hasTerm = Inheritance.Members(context)
            .SelectMany(declarations => declarations)
            .Any(member => member is IMethodSymbol && member.Has(Symbols.Term));
        if (blocks.Count == 0)
        {
            context.Findings.Report(
                Rules.Empty, name, context.Type.Name, "blocks",
                "Put [Block] on a property or field that holds the items to choose from");
        }
        else if (!hasTerm)
        {
            context.Findings.Report(
                Rules.Empty, name, context.Type.Name, "terms", "Put [Term] on a method that computes a part of the objective");
        }
    }

    private static BlockModel WithUses(BlockModel model, int block, LoweredTerm[] terms) => model with
    {
        IsSpin = IsSpin(terms, block),
        IsCounted = terms.Any(term => term.Model.OnlyCounts && term.Reads.Contains((block, false))),
    };

    // A block that only signed sums read is a block of spins, which keeps its weights as the user gave them.
    private static bool IsSpin(LoweredTerm[] terms, int block) =>
        terms.Any(term => term.Reads.Contains((block, true))) && !terms.Any(term => term.Reads.Contains((block, false)));
}
