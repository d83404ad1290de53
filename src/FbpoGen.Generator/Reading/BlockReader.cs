using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>A block while its problem is being read.</summary>
/// <param name="ItemType">Null when the member is at fault, in which case any parameter of its name is accepted.</param>
internal sealed record DeclaredBlock(ISymbol Member, ITypeSymbol? ItemType, BlockModel Model)
{
    public bool HasFixedCount => Model.Limits.Any(limit => limit is { Per: null, AtLeast: not null } && limit.AtLeast == limit.AtMost);
}

/// <summary>Reads the members that are marked [Block], with their limits.</summary>
internal static class BlockReader
{
    public static List<DeclaredBlock> Read(ReadingContext context)
    {
        List<DeclaredBlock> blocks = [];
        foreach (List<ISymbol> declarations in Inheritance.Members(context))
        {
            ISymbol member = declarations[declarations.Count - 1];
            if (!declarations.Any(declared => declared.Has(Symbols.Block)))
            {
                if (declarations.SelectMany(declared => declared.Attributes(Symbols.Limit)).FirstOrDefault() is not { } limit)
                    continue;
                context.Findings.Report(
                    Rules.Misplaced, new AttributeReader(context, limit).Syntax, "[Limit]", member.Name, "it is not a block",
                    "Add [Block]");
            }

            if (blocks.FirstOrDefault(block => Names.Match(block.Member.Name, member.Name)) is { } twin)
            {
                context.Findings.Report(
                    Rules.NameClash, member.Locations[0], member.Name, $"block '{twin.Member.Name}'",
                    "Parameters match blocks ignoring case and a leading underscore, so rename one of them");
            }
            else if (member.Name.Length > 0)
            {
                blocks.Add(Read(context, member, declarations));
            }
        }

        return blocks;
    }

    private static DeclaredBlock Read(ReadingContext context, ISymbol member, List<ISymbol> declarations)
    {
        ISymbol named = (member as IFieldSymbol)?.AssociatedSymbol ?? member;
        string written = named.CanBeReferencedByName ? named.Name : "Item", bare = Names.Bare(written);
        string name = bare == written ? written : Names.Pascal(bare);
        if (Names.OnSolution.Contains(name) && !Names.OnProblem.Contains(member.Name))
            context.Findings.Report(
                Rules.NameClash, member.Locations[0], member.Name, $"the generated 'Solution.{name}'", "Rename the block");

        ITypeSymbol? item = ItemType(context, member);
        bool nameable = item is not null && IsNameable(context, member, item);
        EquatableArray<LimitModel> limits = new(nameable ? ReadLimits(context, member, declarations, item!) : []);
        string access = member.CanBeReferencedByName ? context.Bridges.Access(member) : "";
        var model = new BlockModel(name, Names.Camel(bare), access, nameable ? item!.Code() : null, IsSpin: false, limits)
        {
            ItemKey = nameable ? ReadKey(context, declarations, item!) : null,
        };
        return new DeclaredBlock(named, nameable ? item : null, model);
    }

    private static ITypeSymbol? ItemType(ReadingContext context, ISymbol member)
    {
        ITypeSymbol? type = member.ValueType();
        if (type.IsMissing())
        {
            context.Findings.FailSilently();
            return null;
        }

        ITypeSymbol[] items = type.ItemTypes();
        if (CollectionFault(context, member, type, items.Length) is not { } fault)
            return items[0];
        context.Findings.Report(Rules.BlockNotCollection, member.Locations[0], member.Name, fault);
        return null;
    }

    private static string? CollectionFault(ReadingContext context, ISymbol member, ITypeSymbol? type, int itemTypes)
    {
        if (type is null || !member.CanBeReferencedByName)
            return "it cannot be read by its name";
        bool canBeNamed = context.Mention(member);
        if (!canBeNamed)
            return "it is obsolete as an error";
        if (itemTypes == 0 || type.IsRefLikeType)
            return $"'{type.Short()}' is not a collection";
        return itemTypes > 1 ? $"'{type.Short()}' is a collection of more than one type" : null;
    }

    // An override's key replaces the one that it inherits.
    private static string? ReadKey(ReadingContext context, List<ISymbol> declarations, ITypeSymbol item) => declarations
        .SelectMany(declared => declared.Attributes(Symbols.Block))
        .Select(attribute => new AttributeReader(context, attribute).ItemKey(item))
        .LastOrDefault(key => key is not null);

    private static bool IsNameable(ReadingContext context, ISymbol member, ITypeSymbol item)
    {
        foreach (INamedTypeSymbol part in item.Parts())
        {
            if (part.Name is Names.Solution or Names.Request)
            {
                // A nested type of that name is reported as a member of the problem.
                if (part.IsOurs() || !SymbolEqualityComparer.Default.Equals(part.ContainingType, context.Type))
                {
                    context.Findings.Report(
                        Rules.NameClash, member.Locations[0], part.Name,
                        $"the generated '{context.Type.Name}.{part.Name}', which hides it here",
                        "Rename the type of the items");
                }

                return false;
            }

            if (!context.Mention(part) || !Visibility.Covers(part, context.Type))
            {
                context.Findings.Report(
                    Rules.Inaccessible, member.Locations[0], part.Name,
                    $"is less accessible than '{context.Type.Name}', whose Solution lists the chosen items of '{member.Name}'",
                    $"Make '{part.Name}' as accessible as '{context.Type.Name}', or the other way round");
                return false;
            }
        }

        return true;
    }

    private static IEnumerable<LimitModel> ReadLimits(
        ReadingContext context, ISymbol member, List<ISymbol> declarations, ITypeSymbol item)
    {
        string? grouping = null;
        foreach (AttributeData attribute in declarations.SelectMany(declared => declared.Attributes(Symbols.Limit)))
        {
            var reader = new AttributeReader(context, attribute);
            int errors = context.Findings.ErrorCount;
            Count? atLeast = reader.Count("AtLeast", least: 0), atMost = reader.Count("AtMost", least: 0);
            Count? exactly = reader.Count("Exactly", least: 0);
            string? per = reader.ItemGroup(item);
            if (context.Findings.ErrorCount > errors)
                continue;

            bool hasRange = atLeast is not null || atMost is not null;
            bool isSecondGrouping = per is not null && grouping is not null && per != grouping;
            if (!hasRange && exactly is null)
            {
                reader.Refuse(reader.Syntax, "limits nothing", "Set AtLeast, AtMost or Exactly");
            }
            else if (hasRange && exactly is not null)
            {
                reader.Refuse(reader.Argument("Exactly")!, "stands beside AtLeast or AtMost", "Keep either Exactly or the range");
            }
            else if (atLeast?.Constant > atMost?.Constant)
            {
                reader.Refuse(
                    reader.Argument("AtLeast")!, "is above AtMost, so no selection meets it", "Correct one of the two counts");
            }
            else if (isSecondGrouping)
            {
                reader.Refuse(
                    reader.Argument("Per")!, $"is a second grouping of block '{member.Name}'",
                    "The limits of a block can have only one grouping");
            }
            else
            {
                grouping ??= per;
                yield return new LimitModel((exactly ?? atLeast)?.Code, (exactly ?? atMost)?.Code, per, reader.Text);
            }
        }
    }
}
