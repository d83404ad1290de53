using FbpoGen.Numerics;

namespace FbpoGen.Modeling;

/// <summary>Which variables are chosen, in each of some blocks. Blocks are matched by name and size.</summary>
public sealed class Assignment
{
    private readonly Dictionary<string, (int Size, ulong[] Chosen)> _blocks;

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

    /// <summary>The indices of the chosen variables, in rising order.</summary>
    public IReadOnlyList<int> Chosen(Block block)
    {
        ulong[] bits = BitsOf(block);
        List<int> indices = new(Bits.Count(bits));
        foreach (int index in Bits.Members(bits))
            indices.Add(index);
        return indices;
    }

    /// <summary>The value of each variable: 1 when chosen, and otherwise 0, or −1 in the spin domain.</summary>
    public IReadOnlyList<int> Values(Block block)
    {
        ulong[] bits = BitsOf(block);
        int[] values = new int[block.Size];
        Array.Fill(values, block.Domain == Domain.Spin ? -1 : 0);
        foreach (int index in Bits.Members(bits))
            values[index] = 1;
        return values;
    }

    internal ulong[] BitsOf(Block block)
    {
        ArgumentNullException.ThrowIfNull(block);
        return !_blocks.TryGetValue(block.Name, out (int Size, ulong[] Chosen) entry)
                ? throw new ArgumentException($"The assignment has no block '{block.Name}'.")
            : entry.Size != block.Size
                ? throw new ArgumentException(
                    $"Block '{block.Name}' has {block.Size} variables, but the assignment has {entry.Size}.")
            : entry.Chosen;
    }

    private static ulong[] ToBits(Block block, IEnumerable<int> indices)
    {
        ulong[] bits = Bits.Empty(block.Size);
        foreach (int index in indices)
        {
            if ((uint)index >= block.Size)
                throw new ArgumentException(
                    FormattableString.Invariant($"Block '{block.Name}' has {block.Size} variables, so it has no index {index}."));
            Bits.Set(bits, index);
        }

        return bits;
    }
}
