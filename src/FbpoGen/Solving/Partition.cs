using FbpoGen.Modeling;
using FbpoGen.Numerics;

namespace FbpoGen.Solving;

/// <summary>
/// Divides what is left of a region, once one of its selections has been taken, into regions that share none. It is Lawler's method:
/// each region is the set of selections that first differ from the taken one at some point. Only the distinct blocks count.
/// </summary>
internal sealed class Partition
{
    private readonly int[] _distinct;

    /// <param name="model">The whole.</param>
    /// <param name="distinctIn">The names of the distinct blocks, or null for all.</param>
    /// <exception cref="UnsuitableInputException">There are none, or one is not the model's.</exception>
    public Partition(IModel model, IEnumerable<string>? distinctIn)
    {
        List<string> names = [.. model.Blocks.Select(block => block.Name)];
        int NumberOf(string name) => names.IndexOf(name) is >= 0 and int number
            ? number
            : throw new UnsuitableInputException(
                $"There is no block '{name}'. The blocks are '{string.Join("', '", names.Take(20))}'.");
        IEnumerable<int> blocks = distinctIn?.Select(NumberOf).Distinct() ?? Indices.Below(names.Count);

        // A large block goes last, when the others are fixed and little is left to solve.
        _distinct = [.. blocks.OrderBy(block => model.Blocks[block].Size).ThenBy(block => block)];
        if (distinctIn is not null && _distinct is [])
            throw new UnsuitableInputException("Name at least one block in which the alternatives must differ, or give null for any.");
    }

    /// <summary>Up to this many chosen items get a region each. More share one, which only avoids the block's selection.</summary>
    public int MostRegionsPerBlock { get; init; } = 48;

    /// <summary>Each is made only when it is asked for, since it may never be solved.</summary>
    public IEnumerable<Func<Region>> Around(Region region, Assignment taken)
    {
        (IModel model, Block[] blocks) = (region.Model, [.. region.Model.Blocks]);
        if (region.Avoided is var (number, avoided))
        {
            // One item tells the taken selection from the avoided one. So no region ever has to avoid both.
            (Block[] before, ulong[] own) = (blocks, taken.BitsOf(blocks[number]));
            int item = Indices.Below(blocks[number].Size).First(next => Bits.Get(own, next) != Bits.Get(avoided, next));
            yield return () => region with { Model = model.On(Replaced(before, number, Fixed(before[number], [item], avoided))) };
            blocks = Replaced(before, number, Fixed(before[number], [item], own));
        }

        foreach (int j in _distinct)
        {
            (Block[] before, Block block) = (blocks, blocks[j]);
            ulong[] chosen = taken.BitsOf(block);
            int[] free = [.. Indices.Below(block.Size).Except(block.Required).Except(block.Forbidden)];
            int[] inside = Array.FindAll(free, item => Bits.Get(chosen, item));
            Region With(Block other) => new(model.On(Replaced(before, j, other)));
            if (model is Problem && inside.Length > MostRegionsPerBlock)
            {
                yield return () => new Region(model.On(before), (j, chosen));
            }
            else
            {
                // A count limit would tie all of a polynomial's variables together, so there every item gets a region.
                int[] items = model is Problem ? inside : free;
                foreach (int place in Indices.Below(items.Length))
                    yield return () => With(Fixed(block, items[..place], chosen, flipped: items[place]));
                if (items.Length < free.Length)
                    yield return () => With(WithMore(Fixed(block, items, chosen), Bits.Count(chosen)));
            }

            if (j != _distinct[^1])
                blocks = Replaced(before, j, Fixed(block, free, chosen));
        }
    }

    private static Block[] Replaced(Block[] blocks, int number, Block other) =>
        [.. blocks[..number], other, .. blocks[(number + 1)..]];

    // Some items are as in a selection, and perhaps one more is not.
    private static Block Fixed(Block block, int[] items, ulong[] chosen, int? flipped = null)
    {
        IEnumerable<int> all = flipped is { } last ? items.Append(last) : items;
        ILookup<bool, int> byValue = all.ToLookup(item => Bits.Get(chosen, item) != (item == flipped));
        return block.With(block.Limits, [.. block.Required, .. byValue[true]], [.. block.Forbidden, .. byValue[false]]);
    }

    private static Block WithMore(Block block, int count) =>
        block.With([.. block.Limits, new CountLimit { AtLeast = count + 1 }], block.Required, block.Forbidden);
}
