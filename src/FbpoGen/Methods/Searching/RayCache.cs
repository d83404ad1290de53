using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>Describes each direction once. Past its capacity, new rays last only until <see cref="Release"/>.</summary>
internal sealed class RayCache<TKernel>(Zonotope zonotope, int capacity)
    where TKernel : struct, IKernel
{
    private readonly Pool<Ray> _rays = new(() => new Ray(zonotope.Items.Dimension, zonotope.SignWords));
    private (ulong Hash, Ray? Ray)[] _table = new (ulong, Ray?)[64];

    public int Count => _rays.Count;

    public bool IsFull => _rays.Count >= capacity;

    /// <summary>Takes back the uncached rays that were made since <see cref="Count"/> had this value.</summary>
    public void Release(int mark) => _rays.Count = Math.Min(_rays.Count, Math.Max(mark, capacity));

    public void Clear()
    {
        _rays.Count = 0;
        Array.Clear(_table);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Ray Get(ReadOnlySpan<double> direction)
    {
        ulong hash = 0, places = 0;
        foreach (double coordinate in direction)
        {
            ulong integer = (ulong)ConePath.ToInteger(coordinate);
            places |= integer;
            hash = (BitOperations.RotateLeft(hash, 29) + BitOperations.RotateLeft(integer, 32)) * 0x9E3779B97F4A7C15;
        }

        int place = PlaceOf(hash);
        for (; _table[place].Ray is { } known; place = (place + 1) & (_table.Length - 1))
        {
            if (_table[place].Hash == hash && TKernel.DotOfDifferences(direction, known.Direction, direction, known.Direction) == 0)
                return known;
        }

        bool isCached = !IsFull;
        Ray ray = _rays.Take();
        TKernel.Scale(1, direction, ray.Direction);
        ray.Length = Math.Sqrt(TKernel.Dot(direction, direction));
        TKernel.Scale(1 / ray.Length, direction, ray.Unit);
        ray.Places = ConePath.MostPlaces - BitOperations.TrailingZeroCount(places);
        ray.Height = zonotope.Describe(ray, 0).Upper;
        if (isCached)
            _table[place] = (hash, ray);
        if (isCached && 2 * _rays.Count > _table.Length)
            Grow();
        return ray;
    }

    private int PlaceOf(ulong hash) => (int)(hash >> 32) & (_table.Length - 1);

    private void Grow()
    {
        (ulong Hash, Ray? Ray)[] old = _table;
        _table = new (ulong, Ray?)[4 * old.Length];
        foreach ((ulong hash, Ray? ray) in old)
        {
            int place = PlaceOf(hash);
            while (ray is not null && _table[place].Ray is not null)
                place = (place + 1) & (_table.Length - 1);
            if (ray is not null)
                _table[place] = (hash, ray);
        }
    }
}
