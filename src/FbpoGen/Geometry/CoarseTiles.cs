using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;

namespace FbpoGen.Geometry;

/// <summary>A block's images in single precision. A scan of them takes half the time, and settles all but the close calls.</summary>
internal sealed class CoarseTiles
{
    /// <summary>Sums are carried over to double precision after this many slots, which keeps their error small.</summary>
    public const int Run = 512;

    // Twice the relative error of one rounding to single precision.
    private const double Step = 1.0 / (1 << 23);

    // Smaller coordinates become zero, since subnormal numbers are slow. The total mass is at least ½, so Step covers them.
    private const double Negligible = 1e-25;

    private readonly AlignedArray<float> _tiles;
    private readonly int _dimension;

    public CoarseTiles(ItemTiles items)
    {
        int lanes = 2 * (int)items.Width, slots = (items.Slots + lanes - 1) / lanes * lanes;
        _dimension = items.Dimension;
        _tiles = new AlignedArray<float>(slots * _dimension);
        Span<float> tiles = _tiles.Span;
        for (int slot = 0; slot < items.Slots; slot++)
        {
            for (int i = 0; i < _dimension; i++)
                tiles[(slot & -lanes) * _dimension + i * lanes + slot % lanes] = Math.Abs(items[slot, i]) < Negligible
                    ? 0
                    : (float)items[slot, i];
        }

        // A gain rounds the item, the direction and each coordinate's product. A vertex rounds the item and then each
        // addition: along its lane, across the lanes, and in double precision for the runs.
        Error = ((_dimension + 2) + (2 + Math.Min(Run, slots) / lanes + lanes)) * Step * items.TotalMass;
    }

    /// <summary>What single precision can add to the error of the support function, in a direction of 1-norm 1.</summary>
    public double Error { get; }

    /// <summary>Adds the items that gain in a direction whose 1-norm is about 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddVertex<TKernel, TSingles>(ReadOnlySpan<double> direction, Span<double> vertex)
        where TKernel : struct, IKernel
        where TSingles : struct, ILanes<TSingles>
    {
        ReadOnlySpan<TSingles> tiles = MemoryMarshal.Cast<float, TSingles>(_tiles.Span);
        int run = Run * sizeof(float) / Unsafe.SizeOf<TSingles>() * Vectors<TKernel>.Length(_dimension);
        for (; tiles.Length > run; tiles = tiles[run..])
            TKernel.AddVertex(tiles[..run], direction, vertex);
        TKernel.AddVertex(tiles, direction, vertex);
    }
}
