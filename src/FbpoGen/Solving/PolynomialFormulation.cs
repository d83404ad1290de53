using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Presolve.Spins;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// An explicit polynomial as it stands, with a part for each set of linked variables. A quadratic set gives way to the cores that its
/// reduction leaves.
/// </summary>
internal sealed class PolynomialFormulation : IFormulation
{
    // A stop does not cut short the reduction of fewer small sets than this.
    private const int ManySets = 100;

    private readonly Block _variables;
    private readonly ulong[] _chosen;
    private readonly Rational _unit;
    private readonly List<PolynomialPart> _linked;
    private readonly Division _plain;
    private Division? _reduced;
    private Division _current;

    /// <exception cref="InfeasibleException">No selection meets the limits.</exception>
    public PolynomialFormulation(Polynomial polynomial, Assignment? start)
    {
        _variables = polynomial.Variables;
        ulong[] valid = polynomial.Limits.FindValid();
        _chosen = start is not null && polynomial.FindViolation(start) is null ? [.. start.BitsOf(_variables)] : valid;

        int sign = polynomial.Sense == Sense.Maximize ? 1 : -1;
        BigInteger scale = polynomial.Monomials.Select(monomial => monomial.Coefficient.Denominator).Distinct()
            .Aggregate(BigInteger.One, Exact.Lcm);
        Rational constant = polynomial.Monomials.FirstOrDefault(monomial => monomial.Indices is [])?.Coefficient ?? Rational.Zero;
        (_unit, _linked) = (new Rational(1, scale), PolynomialPart.Split(polynomial, sign * scale));
        _current = _plain = new Division(sign * constant, _linked.ConvertAll<IPart>(part => Hold(part, _chosen, anchor: null)), []);
    }

    public Rational IntervalBound() =>
        Exact.Reduce(_current.Constant + Exact.Sum(_current.Parts, part => part.Unit * part.IntervalBound(StopSignal.Never)));

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop) =>
        Use(isFirstEdition ? _plain : _reduced ??= Reduce(stop));

    public void WriteSplit(BinaryWriter writer) => _current.Write(writer);

    // A polynomial's monomials are in one normal form. So its saved parts are either those of the reduction, or the linked sets.
    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop) =>
        saved.AsSpan().SequenceEqual(Wire.ToBytes(_plain.Write)) ? Use(_plain) : null;

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop)
    {
        foreach (IPart part in (parts ?? _current.Parts).TakeWhile(_ => !stop.IsSet))
            part.Held = part.CreateHeuristic(width, stop).Improve(part.Held, work: 0, stop);
    }

    public Assignment ToAssignment()
    {
        ulong[] chosen = [.. _chosen];
        foreach ((PolynomialPart part, WayBack wayBack, ulong[] spins) in _current.Reduced)
            part.Expand(wayBack.ToSelection(spins), chosen);
        return new([_variables], [chosen]);
    }

    private (Rational Constant, IReadOnlyList<IPart> Parts) Use(Division division)
    {
        _current = division;
        return (division.Constant, division.Parts);
    }

    private Division Reduce(StopSignal stop)
    {
        (BigInteger gone, List<IPart> parts, List<ReducedSet> reduced) = (0, [], []);
        foreach ((PolynomialPart set, IPart whole) in _linked.Zip(_plain.Parts))
        {
            if (_linked.Count > ManySets)
                stop.ThrowIfSet();
            if (Reducer.Reduce(set, stop) is not { } reduction)
            {
                parts.Add(whole);
                continue;
            }

            ulong[] spins = reduction.WayBack.ToSpins(set.Restrict(_chosen));
            gone += reduction.Constant;
            parts.AddRange(reduction.Cores.Select(core => Hold(core.Part, spins, core.Anchor)));
            reduced.Add(new ReducedSet(set, reduction.WayBack, spins));
        }

        return new Division(Exact.Reduce(_plain.Constant + _unit * gone), parts, reduced);
    }

    private ExplicitPart Hold(PolynomialPart part, ulong[] bits, int? anchor) =>
        new(part, _unit, bits, isFlipped: anchor is { } spin && !Bits.Get(bits, spin), _variables.Name);

    /// <summary>A set of linked variables whose selection is held as the spins of its cores.</summary>
    private sealed record ReducedSet(PolynomialPart Part, WayBack WayBack, ulong[] Spins);

    /// <summary>One way to divide the polynomial into a constant and parts.</summary>
    private sealed record Division(Rational Constant, List<IPart> Parts, List<ReducedSet> Reduced)
    {
        public void Write(BinaryWriter writer)
        {
            writer.WriteRatio(Constant);
            writer.WriteList(Parts, (to, part) =>
            {
                to.WriteRatio(part.Unit);
                part.Write(to);
            });
        }
    }
}
