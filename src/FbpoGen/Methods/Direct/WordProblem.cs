using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Direct;

/// <summary>
/// A problem in machine words, which a generated direct solver maximizes. One instance serves one solve after another.
/// </summary>
internal sealed class WordProblem
{
    // Arithmetic in Int128 is about so many times slower.
    private const double WideSlowdown = 3;

    private readonly List<WordBlock> _blocks = [];
    private Scratch _coefficients, _narrowed, _gradient, _listings;
    private int _lastBlock;
    private bool _isWide;

    /// <summary>The coefficient of each product.</summary>
    public Span<Int128> Coefficients => _coefficients.Take<Int128>(Layout.Products.Length);

    public ReadOnlySpan<WordBlock> Blocks => CollectionsMarshal.AsSpan(_blocks)[..Layout.Blocks.Length];

    /// <summary>The combinations of cells that the last solve visited.</summary>
    public long Visits { get; private set; }

    private DirectLayout Layout { get; set; } = null!;

    /// <summary>Makes room for the blocks and coefficients of a solver. The caller fills them in.</summary>
    public void Reset(DirectLayout layout)
    {
        Layout = layout;
        while (_blocks.Count < Layout.Blocks.Length)
            _blocks.Add(new WordBlock());
    }

    /// <summary>Chooses the loops, and gives their expected work in nanoseconds.</summary>
    /// <param name="isWide">Whether values may be too large for a long.</param>
    public double Plan(bool isWide)
    {
        ReadOnlySpan<WordBlock> blocks = Blocks;
        Span<Listing> listings = _listings.Take<Listing>(blocks.Length);
        for (int block = 0; block < blocks.Length; block++)
        {
            listings[block] = DirectCosts.Outer(blocks[block]);
            blocks[block].HasFewSubsets = listings[block].IsWalk;
        }

        bool isSymmetric = IsSymmetric();
        double least = double.PositiveInfinity;
        foreach (int last in Layout.LastBlocks)
        {
            double work = WorkWithLast(last, listings, mirrored: isSymmetric ? FirstToHalve(last) : -1);
            if (work < least)
                (least, _lastBlock) = (work, last);
        }

        if (isSymmetric && FirstToHalve(_lastBlock) is >= 0 and int mirrored)
            blocks[mirrored].IsMirrored = true;
        _isWide = isWide;
        return isWide ? WideSlowdown * least : least;
    }

    /// <summary>Runs the planned loops. Gives the optimum, and leaves each block held at a selection that reaches it.</summary>
    public Int128 Solve(DirectAlgorithm algorithm) => _isWide ? Solve<Int128>(algorithm) : Solve<long>(algorithm);

    // As in a Bell inequality: complementing all the blocks at once changes nothing, so one of them needs only half its cells.
    private bool IsSymmetric()
    {
        bool isSymmetric = Layout.HasEvenDegrees;
        foreach (WordBlock block in Blocks)
            isSymmetric = isSymmetric && block.IsOdd();
        return isSymmetric;
    }

    // An outer block that has enough cells to halve, or −1.
    private int FirstToHalve(int last)
    {
        for (int block = 0; block < Blocks.Length; block++)
        {
            if (block != last && _blocks[block].Dimension > 1)
                return block;
        }

        return -1;
    }

    // The generated loops nest the other blocks in their own order.
    private double WorkWithLast(int last, ReadOnlySpan<Listing> listings, int mirrored)
    {
        double work = 0, visits = 1, visitsPerTurn = 1;
        for (int block = 0; block < listings.Length; block++)
        {
            if (block == last || _blocks[block].Dimension == 0)
                continue;
            double share = block == mirrored ? 0.5 : 1;
            (work, visits) = (work + share * listings[block].Work, visits * share * listings[block].Cells);
            visitsPerTurn = DirectCosts.CellsPerTurn(_blocks[block], listings[block]);
        }

        return work + DirectCosts.Last(_blocks[last], Layout.Blocks[last].MayBeLimited, visits, visitsPerTurn);
    }

    private T Solve<T>(DirectAlgorithm algorithm)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    {
        ReadOnlySpan<WordBlock> blocks = Blocks;
        ReadOnlySpan<Int128> wide = Coefficients;
        Span<T> coefficients = _narrowed.Take<T>(wide.Length);
        for (int product = 0; product < wide.Length; product++)
            coefficients[product] = T.CreateTruncating(wide[product]);
        T optimum = algorithm.Run(new DirectProblem<T>(blocks, coefficients, _lastBlock));

        Visits = 1;
        for (int block = 0; block < blocks.Length; block++)
        {
            if (block == _lastBlock || blocks[block].Dimension == 0)
                continue;
            CellList cells = blocks[block].Cells;
            cells[cells.Kept].CopyTo(blocks[block].Sums);
            Visits *= cells.Count;
        }

        // Some valid selection has each kept cell's sums. So a best response to the other blocks keeps the value at the optimum.
        Respond<T>(_lastBlock, coefficients);
        for (int block = 0; block < blocks.Length; block++)
        {
            if (block != _lastBlock)
                Respond<T>(block, coefficients);
        }

        return optimum;
    }

    private void Respond<T>(int block, ReadOnlySpan<T> coefficients)
        where T : unmanaged, IBinaryInteger<T>
    {
        WordBlock own = _blocks[block];
        Span<T> gradient = _gradient.Take<T>(own.Dimension);
        gradient.Clear();
        for (int product = 0; product < coefficients.Length; product++)
        {
            int[] forms = Layout.Products[product];
            if (forms[block] < 0)
                continue;
            T rest = coefficients[product];
            for (int other = 0; other < forms.Length; other++)
            {
                if (other != block && forms[other] >= 0)
                    rest *= T.CreateTruncating(_blocks[other].Sums[forms[other]]);
            }

            gradient[forms[block]] += rest;
        }

        own.Respond<T>(gradient);
    }
}
