using System.Diagnostics;
using System.Numerics;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve.Spins;

/// <summary>A quadratic part as a constant and smaller parts, whose optima add up to its own.</summary>
/// <param name="Constant">The value of all that is gone.</param>
/// <param name="Cores">What is left.</param>
/// <param name="WayBack">Leads from their spins to the part's variables.</param>
internal sealed record Reduction(BigInteger Constant, List<SpinCore> Cores, WayBack WayBack);

/// <summary>A part that no rule reduces. Its variables are spins, and each is 1 when it agrees with the anchor.</summary>
internal sealed record SpinCore(int Anchor, PolynomialPart Part);

/// <summary>Removes what is easy from a quadratic part. Every rule is exact, and keeps at least one optimum.</summary>
internal sealed class Reducer
{
    private const int Reference = 0;

    // The meter first asks for a stop after a thousand looks. So a small part is reduced whole, even after one.
    private const long LookWork = 50;

    private readonly SpinGraph _graph;
    private readonly WayBack _wayBack;
    private readonly StopSignal _stop;
    private readonly WorkMeter _meter;
    private readonly List<SpinCore> _cores = [];

    // The spins to look at, the lowest degree first. A hub then waits until the many changes around it are over.
    private readonly PriorityQueue<int, (int Degree, int Spin)> _queue = new();
    private readonly HashSet<int> _queued = [];

    private Reducer(PolynomialPart part, StopSignal stop) =>
        (_graph, _wayBack, _stop, _meter) = (new SpinGraph(SpinQuadratic.Of(part)), new WayBack(part.Size), stop, new WorkMeter(stop));

    /// <summary>Null when no rule applies, or the part is not quadratic, or has a limit that does more than fix variables.</summary>
    /// <param name="part">A part whose limits can be met.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public static Reduction? Reduce(PolynomialPart part, StopSignal stop)
    {
        static bool OnlyFixes(SetLimit limit) => limit.Range.Most == 0 || limit.Range.Least == limit.Variables.Length;
        return part.IsQuadratic && Array.TrueForAll(part.Limits, OnlyFixes) ? new Reducer(part, stop).Run(part.Limits) : null;
    }

    private Reduction? Run(SetLimit[] fixings)
    {
        foreach (SetLimit limit in fixings)
        {
            foreach (int variable in limit.Variables)
                Follow(variable + 1, Reference, limit.Range.Most == 0 ? -1 : 1);
        }

        // Each group holds all the neighbours of its spins.
        Stack<int[]> groups = new([Indices.Below(_graph.Count)]);
        while (groups.TryPop(out int[]? group))
        {
            RemoveSpins(group);
            List<Piece> pieces = Biconnected.Pieces(_graph, group);
            if (pieces is [var only])
                Settle([.. only.Members.Append(only.Top).Order()]);
            else
                pieces.ForEach(piece => groups.Push(Detach(piece)));
        }

        return _wayBack.IsEmpty ? null : new Reduction(Divide(_graph.Offset, 4), _cores, _wayBack);
    }

    // The part's values are whole, and no rule changes that. So neither is any second difference a fraction, nor any first one.
    private static BigInteger Divide(BigInteger value, int divisor)
    {
        Debug.Assert((value % divisor).IsZero, "Every value of what is left is a value of the part.");
        return value / divisor;
    }

    private void RemoveSpins(int[] group)
    {
        Array.ForEach(group, Enqueue);
        while (_queue.TryDequeue(out int spin, out _))
        {
            if (!_meter.Spend(LookWork))
                _stop.ThrowIfSet();
            _queued.Remove(spin);
            if (Dominant(spin) is { } pull)
                Follow(spin, pull.Other, pull.Weight.Sign);
            else if (_graph[spin].Count == 3)
                ReplaceByTriangle(spin);
        }
    }

    private void Enqueue(int spin)
    {
        if (_graph[spin].Count > 0 && _queued.Add(spin))
            _queue.Enqueue(spin, (_graph[spin].Count, spin));
    }

    // A coupling that weighs as much as all the spin's others: satisfying it never loses. Spins of degree 1 and 2 always have one.
    private Pull? Dominant(int spin)
    {
        (Pull heaviest, BigInteger most, BigInteger total) = (default, 0, 0);
        foreach ((int other, BigInteger weight) in _graph[spin])
        {
            BigInteger magnitude = BigInteger.Abs(weight);
            total += magnitude;
            if (magnitude > most)
                (heaviest, most) = (new Pull(other, weight), magnitude);
        }

        return !total.IsZero && 2 * most >= total ? heaviest : null;
    }

    // Puts sign × leader in place of the spin.
    private void Follow(int spin, int leader, int sign)
    {
        foreach ((int other, BigInteger weight) in _graph.Isolate(spin))
        {
            _graph.Couple(leader, other, sign * weight);
            Enqueue(other);
        }

        Enqueue(leader);
        _wayBack.AddResponse(spin, [new Pull(leader, sign)]);
    }

    // At its best the spin adds |ax + by + cz|. That is even in three spins, so it is a constant and a coupling for each two of them.
    private void ReplaceByTriangle(int spin)
    {
        Pull[] pulls = _graph.Isolate(spin);
        BigInteger sum = pulls[0].Weight + pulls[1].Weight + pulls[2].Weight, together = BigInteger.Abs(sum);
        BigInteger[] apart = Array.ConvertAll(pulls, pull => BigInteger.Abs(sum - 2 * pull.Weight));
        _graph.Offset += Divide(together + apart[0] + apart[1] + apart[2], 4);
        for (int third = 0; third < 3; third++)
        {
            (int first, int second) = ((third + 1) % 3, (third + 2) % 3);
            _graph.Couple(pulls[first].Other, pulls[second].Other, Divide(together + apart[third] - apart[first] - apart[second], 4));
        }

        Array.ForEach(pulls, pull => Enqueue(pull.Other));
        _wayBack.AddResponse(spin, pulls);
    }

    private int[] Detach(Piece piece)
    {
        int copy = _graph.AddSpin();
        foreach (int member in piece.Members)
            _graph.Couple(copy, member, _graph.Uncouple(piece.Top, member));
        _wayBack.AddCopy(piece, copy);
        return [.. piece.Members, copy];
    }

    // Solves a piece that is frustrated only through its reference or its best-connected spin. Any other is a core.
    private void Settle(int[] spins)
    {
        int busiest = spins.MaxBy(spin => _graph[spin].Count);
        int[] hubs = spins[0] == Reference && busiest != Reference ? [busiest, Reference] : [busiest];
        foreach (int hub in hubs)
        {
            int[] others = Array.FindAll(spins, spin => spin != hub);
            if (Unfrustrated.BestSigns(_graph, hub, others, _stop) is not { } signs)
                continue;
            for (int k = 0; k < others.Length; k++)
                Follow(others[k], hub, signs[k]);
            return;
        }

        // With no step so far, this piece is the whole part, which then stays as it is.
        if (!_wayBack.IsEmpty)
            _cores.Add(Extract(busiest, Array.FindAll(spins, spin => spin != busiest)));
    }

    // With the anchor at +1, a spin is 2x − 1. A coupling's constant goes to the offset.
    private SpinCore Extract(int anchor, int[] spins)
    {
        Dictionary<int, int> places = spins.Select(KeyValuePair.Create).ToDictionary();
        List<(BigInteger, int[])> monomials = [];
        foreach (int spin in spins)
        {
            BigInteger doubledSlope = 0;
            foreach ((int other, BigInteger weight) in _graph[spin])
            {
                doubledSlope += other == anchor ? weight : -weight;
                if (other == anchor)
                {
                    _graph.Offset -= weight;
                }
                else if (spin < other)
                {
                    _graph.Offset += weight;
                    monomials.Add((weight, [places[spin], places[other]]));
                }
            }

            if (!doubledSlope.IsZero)
                monomials.Add((Divide(doubledSlope, 2), [places[spin]]));
        }

        return new SpinCore(anchor, new PolynomialPart(spins, [.. monomials], []));
    }
}
