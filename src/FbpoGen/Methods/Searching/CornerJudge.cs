using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>What a corner shows about its cone.</summary>
internal enum Verdict
{
    /// <summary>Nothing here reaches the target.</summary>
    Drop,

    /// <summary>The bound is too loose to tell.</summary>
    Refine,

    /// <summary>The level must answer yes: it is under a corner and has a witness, or the solve is halted.</summary>
    Exceeds,
}

/// <summary>Tests a corner against the blocks below, and makes use of the witness if there is one.</summary>
internal sealed class CornerJudge<TKernel>(OuterLevel level)
    where TKernel : struct, IKernel
{
    private const int MostShifts = 3;
    private const double Overshoot = 1.75, ShrinkToGoOn = 0.7;

    // On lopsided data, a corner that is just out of a form's range has wild witnesses, worth many times the target. They say
    // nothing of how tight the corner is, so this many more shifts are allowed against them, each with less to spare, and each
    // brought back into range.
    private const int MostWildShifts = 12;
    private const double WildOvershoot = 1.2;

    private readonly Workspace _workspace = level.Workspace;
    private readonly double[] _shifted = new double[level.Gradient.Length];
    private readonly double[] _outside = new double[level.Gradient.Length];
    private readonly long _cost = 40 + 4 * level.Gradient.Length * (level.Gradient.Length + level.Factors.Length);
    private readonly AxisRanges<TKernel>? _ranges = level.Plan.OwnAxes.Any ? new AxisRanges<TKernel>(level.Zonotope) : null;
    private int _witnesses;

    /// <summary>After a verdict to refine: whether the corner's witness did no more than tie with the incumbent.</summary>
    public bool IsTied { get; private set; }

    public void Reset() => _witnesses = 0;

    /// <param name="cone">The cone.</param>
    /// <param name="corner">A point that reaches the heights on the cone's rays, once it may move by the radius.</param>
    /// <param name="radius">That radius.</param>
    /// <param name="heights">Upper bounds on the support function, at the rays, of the selections in question.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Verdict Judge(Cone cone, ReadOnlySpan<double> corner, double radius, ReadOnlySpan<double> heights)
    {
        _workspace.Nodes++;
        _workspace.Meter.Spend(_cost);
        while (!_workspace.IsHalted && level.Probe(corner, radius, isSelection: false))
        {
            IsTied = level.Next!.WitnessValue - _workspace.Threshold < _workspace.WitnessDoubt;
            level.FindGradient<TKernel>();
            double distance = MeasureOutside(cone);

            // A witness from outside the cone will be met again in its own, so only every fourth is worth a response.
            if (distance == 0 || (_witnesses++ & 3) == 0)
            {
                if (level.Respond<TKernel>() && !level.IsReal)
                    return Verdict.Exceeds;
                if (level.IsReal && !_workspace.IsHalted && _workspace.Polisher.Improve(level))
                    continue;
            }

            bool dropped = distance > 0 && !_workspace.IsHalted && !ProbeShifted(cone, corner, heights, distance);
            return _workspace.IsHalted ? Verdict.Exceeds : dropped ? Verdict.Drop : Verdict.Refine;
        }

        return _workspace.IsHalted ? Verdict.Exceeds : Verdict.Drop;
    }

    /// <summary>Notes the gradient's negative coordinates in the basis of the rays, and returns the sum of their squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MeasureOutside(Cone cone)
    {
        ReadOnlySpan<double> gradient = Vectors<TKernel>.Row(level.Gradient, 0, _outside.Length);
        double squares = 0;
        for (int i = 0; i < gradient.Length; i++)
        {
            double along = TKernel.Dot(Corners<TKernel>.Dual(cone, i), gradient), outside = 0.5 * (Math.Abs(along) - along);
            _outside[i] = outside;
            squares += outside * outside;
        }

        return squares;
    }

    // A corner plus any positive multiples of the dual basis is a corner too. These multiples count against a witness whose
    // gradient is outside the cone, and are just large enough to take this one well below the target. It shifts
    // again for the next witness, for as long as that pays.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ProbeShifted(Cone cone, ReadOnlySpan<double> corner, ReadOnlySpan<double> heights, double distance)
    {
        Span<double> shifted = Vectors<TKernel>.Row(_shifted, 0, _shifted.Length);
        TKernel.Scale(1, corner, shifted);
        double limit = double.PositiveInfinity;
        for (int shifts = 0, wildShifts = 0; shifts < MostShifts;)
        {
            double excess = Excess();
            bool isWild = _ranges is not null && wildShifts < MostWildShifts && excess > Math.Abs(_workspace.Threshold);
            if (!(excess > 0 && (isWild || excess < limit)))
                break;
            if (shifts + wildShifts > 0)
            {
                level.FindGradient<TKernel>();
                distance = MeasureOutside(cone);
                if (distance == 0)
                    break;
            }

            double step = (isWild ? WildOvershoot : Overshoot) * excess / distance;
            for (int i = 0; i < shifted.Length; i++)
                TKernel.AddScaled(shifted, step * _outside[i], Corners<TKernel>.Dual(cone, i), shifted);
            ReadOnlySpan<double> point = isWild ? _ranges!.Clamp(cone, shifted, heights) : shifted;
            if (!level.Probe(point, Corners<TKernel>.Radius(cone.Rays, heights, point), isSelection: false))
                return false;
            if (isWild)
                wildShifts++;
            else
                (shifts, limit) = (shifts + 1, ShrinkToGoOn * excess);
        }

        return true;
    }

    // How far the witness must come down. One that only ties with the incumbent is kept alive by rounding, and must clear that.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Excess()
    {
        double excess = level.Next!.WitnessValue - _workspace.Threshold, doubt = _workspace.WitnessDoubt;
        return excess < doubt ? Math.Max(excess, 0) + 2 * doubt : excess;
    }
}
