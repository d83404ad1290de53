using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Branching;

/// <summary>
/// Multiplies a problem's terms out into a dense table. A row has an entry for each item of the innermost block and
/// then one for its constant. The rows run through the levels' slices, the outermost slowest.
/// </summary>
/// <typeparam name="T">The arithmetic.</typeparam>
internal abstract class TermExpansion<T>(BranchPlan plan, WorkMeter meter)
{
    private readonly int[][] _places = [.. plan.Levels.Select(level => new int[level.Slices]), new int[plan.Lanes.Items + 1]];
    private readonly T[][] _values = [.. plan.Levels.Select(level => new T[level.Slices]), new T[plan.Lanes.Items + 1]];
    private readonly int[] _counts = new int[plan.Levels.Length + 1];

    protected BranchPlan Plan => plan;

    protected WorkMeter Meter => meter;

    protected int Width { get; } = plan.Lanes.Items + 1;

    /// <summary>
    /// Adds every term. Each factor's entries are scaled to below 1, and the coefficient makes up for all but 2^exponent.
    /// </summary>
    protected void AddTerms(int exponent)
    {
        for (int t = 0; t < plan.Problem.Terms.Length && meter.Spend(100); t++)
        {
            IntegerTerm term = plan.Problem.Terms[t];
            int bits = 0;
            for (int axis = 0; axis < _counts.Length; axis++)
                bits += Load(term, axis);
            Spread(0, 0, Convert(term.Coefficient, bits - exponent));
        }
    }

    /// <summary>Every product within the term is below two to this power.</summary>
    protected int BitsOf(IntegerTerm term)
    {
        int bits = IntegerVector.BitLengthOf(term.Coefficient);
        for (int axis = 0; axis < _counts.Length; axis++)
            bits += FactorOf(term, axis).Bits;
        return bits;
    }

    /// <summary>value × 2^exponent. An arithmetic of unlimited range ignores the exponent.</summary>
    protected abstract T Convert(BigInteger value, int exponent);

    protected abstract T Multiply(T a, T b);

    protected abstract void AddToRow(int row, T scale, ReadOnlySpan<int> columns, ReadOnlySpan<T> values);

    // With x = (1 + σ) / 2, twice a form is its least value plus its greatest, plus the weights times σ.
    private (IntegerVector? Weights, BigInteger Constant, int Bits) FactorOf(IntegerTerm term, int axis)
    {
        BranchLevel? level = axis < plan.Levels.Length ? plan.Levels[axis] : null;
        IntegerForm? form = term.Factors[level?.Block ?? plan.Inner];
        BigInteger constant = level is { IsCentred: true } ? form?.Least + form?.Most ?? 2 : form?.Constant ?? 1;
        return (form?.Weights, constant, Math.Max(form?.Weights.BitLength ?? 0, IntegerVector.BitLengthOf(constant)));
    }

    private int Load(IntegerTerm term, int axis)
    {
        (IntegerVector? weights, BigInteger constant, int bits) = FactorOf(term, axis);
        (int[] places, T[] values) = (_places[axis], _values[axis]);
        bool isInner = axis == plan.Levels.Length;
        int count = 0, first = isInner ? 0 : plan.Levels[axis].SliceOf(0);
        if (!constant.IsZero)
            (places[count], values[count++]) = (isInner ? Width - 1 : 0, Convert(constant, -bits));
        for (int item = 0; item < weights?.Length; item++)
        {
            if (weights.SignAt(item) == 0)
                continue;
            (places[count], values[count++]) = (first + item, Convert(weights[item], -bits));
            if (!meter.Spend(20))
                break;
        }

        meter.Spend(places.Length);
        _counts[axis] = count;
        return bits;
    }

    private void Spread(int axis, int row, T scale)
    {
        if (axis == plan.Levels.Length)
        {
            AddToRow(row, scale, _places[axis].AsSpan(0, _counts[axis]), _values[axis]);
            return;
        }

        for (int k = 0; k < _counts[axis] && meter.Spend(10); k++)
            Spread(axis + 1, row + _places[axis][k] * plan.Levels[axis].SliceRows, Multiply(scale, _values[axis][k]));
    }
}
