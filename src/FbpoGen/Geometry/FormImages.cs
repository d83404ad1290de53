using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Geometry;

/// <summary>
/// Each term's factor on one block, as an affine function of a point in the round basis. A factor is scaled by a power
/// of two to lie within ±1 on the zonotope, and a term without a factor here has the constant 1.
/// </summary>
internal sealed class FormImages
{
    private readonly int _dimension;
    private readonly double[] _constants;
    private readonly Entry[] _entries;
    private readonly double[] _directions;

    // Bounds the relative error of a direction, in the 1-norm, and of any dot product or sum over the terms that uses it.
    private readonly double _error;

    public FormImages(IntegerTerm[] terms, int block, BlockForms forms, RoundBasis basis)
    {
        _dimension = forms.Rank;
        int[] present = Array.FindAll(Indices.Below(terms.Length), t => terms[t].Factors[block] is not null);
        _constants = Array.ConvertAll(terms, _ => 1.0);
        _entries = new Entry[present.Length];
        _directions = new double[checked(present.Length * _dimension)];
        var known = new Ball[]?[forms.Distinct.Length];
        for (int e = 0; e < present.Length; e++)
        {
            IntegerForm form = terms[present[e]].Factors[block]!;
            int number = forms.NumberOf(form);
            Ball[] direction = known[number] ??= basis.Direction(forms.CombinationOf(number), ExponentOf(form));
            double norm = Rounding.LeastMass, radius = 0;
            for (int i = 0; i < _dimension; i++)
            {
                _directions[e * _dimension + i] = direction[i].Middle;
                norm += Math.Abs(direction[i].Middle);
                radius += direction[i].Radius;
            }

            _constants[present[e]] = RoundBasis.Enclose(form.Constant, 1, -ExponentOf(form)).Middle;
            _entries[e] = new Entry(present[e], _constants[present[e]], (norm + radius) * Rounding.Up);
            _error = Math.Max(_error, radius / norm * Rounding.Up);
        }

        _error += (_dimension + terms.Length + 4) * Rounding.Step;
    }

    /// <summary>The power of two that a form is divided by.</summary>
    public static int ExponentOf(IntegerForm form) => IntegerVector.BitLengthOf(BigInteger.Max(form.Most, -form.Least));

    /// <summary>Encloses each factor at every point within a radius of the given one, in the maximum norm.</summary>
    /// <remarks>The point may also be off by one rounding. Entries for terms without a factor here are left as they are.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enclose<TKernel>(ReadOnlySpan<double> point, double radius, Span<Ball> factors)
        where TKernel : struct, IKernel
    {
        double spread = radius + _error * TKernel.Norm(point);
        for (int e = 0; e < _entries.Length; e++)
        {
            Entry entry = _entries[e];
            factors[entry.Term] = new Ball(
                entry.Constant + TKernel.Dot(Direction<TKernel>(e), point),
                entry.Norm * spread + (_error * Math.Abs(entry.Constant) + Rounding.Floor));
        }
    }

    /// <summary>
    /// Collapses Σ terms[t] × factor t into a constant and a gradient. The true gradient is within the returned slack of the
    /// computed one, in the 1-norm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Ball Constant, double Slack) Collapse<TKernel>(ReadOnlySpan<Ball> terms, Span<double> gradient)
        where TKernel : struct, IKernel
    {
        double constant = 0, radius = 0, slack = Rounding.Floor;
        for (int t = 0; t < terms.Length; t++)
        {
            // The floor stands for a constant that underflowed.
            constant += terms[t].Middle * _constants[t];
            radius += (terms[t].Radius + _error * Math.Abs(terms[t].Middle)) * (Math.Abs(_constants[t]) + Rounding.Floor);
        }

        for (int e = 0; e < _entries.Length; e++)
        {
            Ball term = terms[_entries[e].Term];
            Accumulate<TKernel>(e, term.Middle, gradient);
            slack += (term.Radius + _error * Math.Abs(term.Middle)) * _entries[e].Norm;
        }

        return (new Ball(constant, radius * Rounding.Up + Rounding.Floor), slack * Rounding.Up);
    }

    /// <summary>Each factor at a point, with no bound on the error: for steering only.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Estimate<TKernel>(ReadOnlySpan<double> point, Span<double> factors)
        where TKernel : struct, IKernel
    {
        for (int e = 0; e < _entries.Length; e++)
            factors[_entries[e].Term] = _entries[e].Constant + TKernel.Dot(Direction<TKernel>(e), point);
    }

    /// <summary>Writes the gradient of Σ weights[t] × factor t and returns its constant, with no bound on the error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double EstimateGradient<TKernel>(ReadOnlySpan<double> weights, Span<double> gradient)
        where TKernel : struct, IKernel
    {
        for (int e = 0; e < _entries.Length; e++)
            Accumulate<TKernel>(e, weights[_entries[e].Term], gradient);
        double constant = 0;
        for (int t = 0; t < weights.Length; t++)
            constant += weights[t] * _constants[t];
        return constant;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accumulate<TKernel>(int entry, double weight, Span<double> gradient)
        where TKernel : struct, IKernel
    {
        if (entry == 0)
            TKernel.Scale(weight, Direction<TKernel>(entry), gradient);
        else
            TKernel.AddScaled(gradient, weight, Direction<TKernel>(entry), gradient);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<double> Direction<TKernel>(int entry)
        where TKernel : struct, IKernel => Vectors<TKernel>.Row(_directions, entry, _dimension);

    /// <summary>Norm is at least the 1-norm of both the true direction and the stored one.</summary>
    private readonly record struct Entry(int Term, double Constant, double Norm);
}
