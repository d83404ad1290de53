using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Geometry;

/// <summary>A block with count limits. Its slots are its items, and a ray's signs are the greedy selection there.</summary>
internal sealed class LimitedZonotope<TKernel, TLanes>(ItemTiles items, GroupLimits limits)
    : Zonotope(items, cost: 100 + (long)items.Slots * (limits.Groups.Length > 1 ? 6 : 1) + 10L * limits.Total.Most)
    where TKernel : struct, IKernel
    where TLanes : struct, ILanes<TLanes>
{
    private const int Run = 512;

    private readonly Greedy _greedy = new(limits);
    private readonly double[] _gains = new double[items.Slots];
    private readonly double[] _lowest = new double[items.Items];
    private readonly double[] _highest = new double[items.Items];
    private readonly double[] _chosenAbove = new double[limits.Groups.Length];
    private readonly double[] _droppedBelow = new double[limits.Groups.Length];
    private readonly ulong[] _countedChosen = Bits.Empty(items.Slots);
    private readonly List<int> _countedOpen = [];

    public override int SignWords => Bits.WordsFor(Items.Slots);

    public override long SplitCost => (Items.Dimension + 2) * Cost;

    public override Ball Support(ReadOnlySpan<double> direction, double slack, Span<double> vertex) =>
        Support(direction, slack, vertex, []);

    public override Ball Describe(Ray ray, double slack) => Support(ray.Direction, slack, ray.Vertex, ray.Signs);

    public override void Select(ReadOnlySpan<double> direction, ulong[] chosen) =>
        Support(direction, 0, new double[direction.Length], chosen);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int CountOpen(Ray[] rays, int enough)
    {
        // The items on which the rays' selections differ are cheap to count, and all of them are in doubt.
        int differing = 0;
        for (int word = 0; word < SignWords && differing < enough; word++)
        {
            ulong changed = 0;
            foreach (Ray ray in rays)
                changed |= ray.Signs[word] ^ rays[0].Signs[word];
            differing += BitOperations.PopCount(changed);
        }

        if (differing > rays.Length + 1)
            return 3 * differing;
        _countedOpen.Clear();
        Classify(rays, 0, _countedChosen, _countedOpen);
        return _countedOpen.Count;
    }

    // Up to scale, a direction in the cone is a weighted mean of the rays, so each gain there lies between its extremes
    // on them. The thresholds rise with the gains, so those of the highest and the lowest gains hold for the whole cone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Classify(Ray[] rays, double slack, ulong[] chosen, List<int> open)
    {
        Array.Fill(_lowest, double.PositiveInfinity);
        Array.Fill(_highest, double.NegativeInfinity);
        double[] masses = Items.Masses;
        foreach (Ray ray in rays)
        {
            double error = Gains(ray.Direction, slack);
            for (int item = 0; item < _lowest.Length; item++)
            {
                _lowest[item] = Math.Min(_lowest[item], _gains[item] - 3 * error * masses[item]);
                _highest[item] = Math.Max(_highest[item], _gains[item]);
            }
        }

        _greedy.Thresholds(_highest, chosenSide: true, _chosenAbove);
        _greedy.Thresholds(_lowest, chosenSide: false, _droppedBelow);
        Array.Clear(chosen);
        for (int item = 0; item < _lowest.Length; item++)
        {
            int group = limits.GroupOf[item];
            if (_lowest[item] > _chosenAbove[group])
                Bits.Set(chosen, item);
            else if (!(_highest[item] < _droppedBelow[group]))
                open.Add(item);
        }
    }

    // No valid selection gains more than the greedy one does under gains that are rounded up, and each of those is at
    // most two gain errors too high.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Ball Support(ReadOnlySpan<double> direction, double slack, Span<double> vertex, Span<ulong> signs)
    {
        Gains(direction, slack);
        ReadOnlySpan<int> chosen = _greedy.Choose(_gains);
        vertex.Clear();
        signs.Clear();
        double mass = 0;
        foreach (int item in chosen)
        {
            Items.AddTo(vertex, item);
            mass += Items.Masses[item];
            if (!signs.IsEmpty)
                Bits.Set(signs, item);
        }

        return Height<TKernel>(direction, slack, vertex, mass, chosen.Length);
    }

    /// <summary>Writes an upper bound on each item's gain, and returns the gain error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gains(ReadOnlySpan<double> direction, double slack)
    {
        double error = GainError(TKernel.Norm(direction), slack);
        TLanes margin = TLanes.Broadcast(error);
        for (int start = 0; start < _gains.Length; start += Run)
        {
            int count = Math.Min(Run, _gains.Length - start);
            Span<TLanes> gains = MemoryMarshal.Cast<double, TLanes>(_gains.AsSpan(start, count));
            ReadOnlySpan<TLanes> masses = MemoryMarshal.Cast<double, TLanes>(Items.Masses.AsSpan(start, count));
            TKernel.Gains(Items.Tiles<TLanes>(start, count), direction, gains);
            for (int k = 0; k < gains.Length; k++)
                gains[k] = TLanes.MultiplyAdd(masses[k], margin, gains[k]);
        }

        return error;
    }
}
