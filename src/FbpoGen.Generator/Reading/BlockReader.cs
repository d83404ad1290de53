using FbpoGen.Generator.Diagnostics;
using FbpoGen.Generator.Model;
using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Reading;

/// <summary>A block while its problem is being read.</summary>
/// <param name="ItemType">Null when the member is at fault, in which case any parameter of its name is accepted.</param>
internal sealed record DeclaredBlock(ISymbol Member, ITypeSymbol? ItemType, BlockModel Model);

/// <summary>Reads the members that are marked [Block], with their limits.</summary>
internal static class BlockReader
{
    public static List<DeclaredBlock> Read(ReadingContext context)
    {
        List<DeclaredBlock> blocks = [];
        foreach (ISymbol member in context.Members)
        {
            if (!member.Has(Symbols.Block))
            {
                if (member.Attributes(Symbols.Limit).FirstOrDefault() is not { } limit)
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
                blocks.Add(Read(context, member));
            }
        }

        return blocks;
    }

    private static DeclaredBlock Read(ReadingContext context, ISymbol member)
    {
        ISymbol named = (member as IFieldSymbol)?.AssociatedSymbol ?? member;
        string written = named.CanBeReferencedByName ? named.Name : "Item", bare = Names.Bare(written);
        string name = bare == written ? written : Names.Pascal(bare);
        if (Names.OnSolution.Contains(name) && !Names.OnProblem.Contains(member.Name))
            context.Findings.Report(
                Rules.NameClash, member.Locations[0], member.Name, $"the generated 'Solution.{name}'", "Rename the block");

        ITypeSymbol? item = ItemType(context, member);
        bool nameable = item is not null && IsNameable(context, member, item);
        EquatableArray<LimitModel> limits = new(nameable ? ReadLimits(context, member, item!) : []);
        var model = new BlockModel(name, Names.Camel(bare), member.Access(), nameable ? item!.Code() : null, IsSpin: false, limits);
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

        ITypeSymbol[] items = [.. Enumerated(type).Distinct<ITypeSymbol>(SymbolEqualityComparer.Default)];
        string? fault = type is null || !member.CanBeReferencedByName ? "it cannot be read by its name"
            : !context.Mention(member) ? "it is obsolete as an error"
            : items.Length == 0 || type.IsRefLikeType ? $"'{type.Short()}' is not a collection"
            : items.Length > 1 ? $"'{type.Short()}' is a collection of more than one type"
            : null;
        if (fault is null)
            return items[0];
        context.Findings.Report(Rules.BlockNotCollection, member.Locations[0], member.Name, fault);
        return null;
    }

    private static IEnumerable<ITypeSymbol> Enumerated(ITypeSymbol? type) => type switch
    {
        null => [],
        ITypeParameterSymbol parameter => parameter.ConstraintTypes.SelectMany(Enumerated),
        _ => type.AllInterfaces.Prepend(type as INamedTypeSymbol)
            .Where(candidate => candidate?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
            .Select(enumerable => enumerable!.TypeArguments[0]),
    };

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

    private static IEnumerable<LimitModel> ReadLimits(ReadingContext context, ISymbol member, ITypeSymbol item)
    {
        string? grouping = null;
        foreach (AttributeData attribute in member.Attributes(Symbols.Limit))
        {
            var reader = new AttributeReader(context, attribute);
            int errors = context.Findings.ErrorCount;
            Count? atLeast = reader.Count("AtLeast", least: 0), atMost = reader.Count("AtMost", least: 0);
            Count? exactly = reader.Count("Exactly", least: 0);
            string? per = reader.ItemMember("Per", item);
            if (context.Findings.ErrorCount > errors)
                continue;

            if ((atLeast ?? atMost ?? exactly) is null)
                reader.Refuse(reader.Syntax, "limits nothing", "Set AtLeast, AtMost or Exactly");
            else if (exactly is not null && (atLeast ?? atMost) is not null)
                reader.Refuse(reader.Argument("Exactly")!, "stands beside AtLeast or AtMost", "Keep either Exactly or the range");
            else if (atLeast?.Constant > atMost?.Constant)
                reader.Refuse(reader.Argument("AtLeast")!, "is above AtMost, so no selection meets it", "Swap the two counts");
            else if (per is not null && (grouping ??= per) != per)
                reader.Refuse(
                    reader.Argument("Per")!, $"is a second grouping of block '{member.Name}'",
                    "Use the same Per in all the limits of a block");
            else
                yield return new LimitModel((exactly ?? atLeast)?.Code, (exactly ?? atMost)?.Code, per);
        }
    }
}
