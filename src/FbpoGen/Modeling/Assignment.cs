using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Which variables are chosen, in each of some blocks. Blocks are matched by name and size.</summary>
public sealed class Assignment
{
    private readonly Dictionary<string, (int Size, ulong[] Chosen)> _blocks;
    private IReadOnlyDictionary<string, IReadOnlyList<int>>? _selections;

    /// <summary>Creates an assignment from the indices of the chosen variables in each block.</summary>
    public Assignment(params (Block Block, IEnumerable<int> Chosen)[] selections)
        : this(
            [.. selections.Select(selection => selection.Block)],
            [.. selections.Select(selection => ToBits(selection.Block, selection.Chosen))])
    {
    }

    internal Assignment(IReadOnlyList<Block> blocks, IReadOnlyList<ulong[]> chosen)
    {
        _blocks = new Dictionary<string, (int, ulong[])>(blocks.Count, StringComparer.Ordinal);
        for (int j = 0; j < blocks.Count; j++)
        {
            if (!_blocks.TryAdd(blocks[j].Name, (blocks[j].Size, chosen[j])))
                throw new ArgumentException($"Block '{blocks[j].Name}' is assigned twice.");
        }
    }

    /// <summary>By the name of each block, the indices of its chosen variables, in rising order.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<int>> Selections => _selections ??= _blocks.ToDictionary(
        block => block.Key, IReadOnlyList<int> (block) => Bits.ToIndices(block.Value.Chosen).AsReadOnly()).AsReadOnly();

    /// <summary>The indices of the chosen variables, in rising order.</summary>
    public IReadOnlyList<int> Chosen(Block block) => Bits.ToIndices(BitsOf(block));

    /// <summary>The value of each variable: 1 when chosen, and otherwise 0, or −1 in the spin domain.</summary>
    public IReadOnlyList<int> Values(Block block) => Bits.ToValues(BitsOf(block), block.Size, block.Domain == Domain.Spin ? -1 : 0);

    internal ulong[][] BitsOf(IReadOnlyList<Block> blocks) => [.. blocks.Select(BitsOf)];

    internal ulong[] BitsOf(Block block)
    {
        ArgumentNullException.ThrowIfNull(block);
        if (!_blocks.TryGetValue(block.Name, out (int Size, ulong[] Chosen) entry))
            throw new ArgumentException($"The assignment has no block '{block.Name}'.");
        if (entry.Size != block.Size)
            throw new ArgumentException($"Block '{block.Name}' has {block.Size} variables, but the assignment has {entry.Size}.");
        return entry.Chosen;
    }

    private static ulong[] ToBits(Block block, IEnumerable<int> indices)
    {
        ArgumentNullException.ThrowIfNull(block);
        ArgumentNullException.ThrowIfNull(indices);
        ulong[] bits = Bits.Empty(block.Size);
        foreach (int index in indices)
            Bits.Set(bits, block.CheckedIndex(index));
        return bits;
    }
}
