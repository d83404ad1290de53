using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Exhaustive;

/// <summary>
/// Runs the tasks of a <see cref="QuadraticWalk"/>. A path gives the signs of the spins after the stage's first, which is +1.
/// </summary>
internal sealed class QuadraticWorker<T> : ITaskWorker
    where T : struct, IBinaryInteger<T>
{
    private const int WorkPerNode = 16;

    // Rows end in this many zeros, so that a vector may run past the last spin.
    private const int Padding = 16;

    private readonly PolynomialPart _part;
    private readonly SpinForm _form;
    private readonly int _lastStage;
    private readonly WorkMeter _meter;
    private readonly T[][] _couplings;
    private readonly int[][] _limitsAt;

    // _fields[k][j] is what spins before k contribute to the gain of spin j.
    private readonly T[][] _fields;
    private readonly long[] _signs;
    private readonly int[] _ones;
    private readonly int[] _zeros;
    private (BigInteger[]? Facts, T[] Bounds) _suffixes = (null, []);
    private TaskOrder _order = null!;
    private List<Subtask> _rest = [];
    private Candidate? _better;
    private T _target;
    private int _first;
    private long _budget;

    public QuadraticWorker(PolynomialPart part, SpinForm form, int lastStage, StopSignal stop)
    {
        (_part, _form, _lastStage, _meter) = (part, form, lastStage, new WorkMeter(stop));
        _couplings = Array.ConvertAll(form.Couplings, row => (T[])[.. row.Select(T.CreateChecked), .. new T[Padding]]);
        _fields = [.. Enumerable.Range(0, form.Count + 1).Select(_ => new T[form.Count + Padding])];
        int[][] limitsAt = part.Incidence(part.Limits.Select(limit => limit.Variables));
        _limitsAt = Array.ConvertAll(form.VariableAt, variable => variable < 0 ? [] : limitsAt[variable]);
        (_signs, _ones, _zeros) = (new long[form.Count], new int[part.Limits.Length], new int[part.Limits.Length]);
    }

    private bool IsWhole => _first == 0;

    public TaskOutcome Run(TaskOrder order)
    {
        (_order, _rest, _better) = (order, [], null);
        _meter.Restart();
        _first = order.Stage == _lastStage ? 0 : _form.Count - 1 - order.Stage;

        // The way down the task's path and one more step are free, so that any budget makes progress.
        _budget = Math.Min(order.Budget, long.MaxValue / 2) + WorkPerNode * (order.Task.Path.Length + 2L);
        if (_suffixes.Facts != order.Facts)
            _suffixes = (order.Facts, Array.ConvertAll(_form.SuffixBounds(order.Facts), T.CreateChecked));
        AimAbove(order.Incumbent);
        Array.Clear(_fields[_first]);
        Fix(_first, 1, T.Zero);
        return new TaskOutcome(_better, _rest, _meter.Work, _meter.Work / WorkPerNode, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fix(int spin, int sign, T energy)
    {
        _signs[spin] = sign;
        if (_meter.Work >= _budget && spin - _first > _order.Task.Path.Length)
        {
            _rest.Add(
                new Subtask(_signs[(_first + 1)..(spin + 1)], Math.ScaleB(IsWhole && _form.IsSymmetric ? 2 : 1, _first - spin)));
            return;
        }

        if (!_meter.Spend(WorkPerNode))
            _budget = 0;
        energy += sign > 0 ? _fields[spin][spin] : -_fields[spin][spin];
        if (energy + UpdateFields(spin, sign) + _suffixes.Bounds[spin + 1] < _target)
            return;
        if (Count(spin, sign, 1))
            Descend(spin + 1, energy);
        Count(spin, sign, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Descend(int spin, T energy)
    {
        long[] path = _order.Task.Path;
        if (spin == _signs.Length)
        {
            Record(BigInteger.CreateChecked(energy));
        }
        else if (spin - _first <= path.Length)
        {
            Fix(spin, (int)path[spin - _first - 1], energy);
        }
        else
        {
            int sign = T.IsNegative(_fields[spin][spin]) ? -1 : 1;
            Fix(spin, sign, energy);
            if (spin > 1 || !_form.IsSymmetric)
                Fix(spin, -sign, energy);
        }
    }

    /// <summary>Adds a spin to the fields of the later ones, and returns the sum of their magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T UpdateFields(int spin, int sign)
    {
        T[] before = _fields[spin], after = _fields[spin + 1], couplings = _couplings[spin];
        if (Vector<T>.IsSupported)
        {
            Vector<T> sums = default;
            for (int j = spin + 1; j < _signs.Length; j += Vector<T>.Count)
            {
                Vector<T> field = new(before, j), coupling = new(couplings, j);
                field = sign > 0 ? field + coupling : field - coupling;
                field.CopyTo(after, j);
                sums += Vector.Abs(field);
            }

            return Vector.Sum(sums);
        }

        T sum = T.Zero;
        for (int j = spin + 1; j < _signs.Length; j++)
            sum += T.Abs(after[j] = sign > 0 ? before[j] + couplings[j] : before[j] - couplings[j]);
        return sum;
    }

    /// <summary>Counts a spin in or out of its limits, and says whether they can still be met. A suffix has no limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Count(int spin, int sign, int change)
    {
        bool isValid = true;
        foreach (int l in _limitsAt[_first == 0 ? spin : 0])
        {
            (sign > 0 ? _ones : _zeros)[l] += change;
            SetLimit limit = _part.Limits[l];
            isValid &= limit.Range.Meets(_ones[l], limit.Variables.Length - _zeros[l]);
        }

        return isValid;
    }

    private void Record(BigInteger energy)
    {
        ulong[] up = Bits.Empty(IsWhole ? _part.Size : _form.Count);
        for (int spin = Math.Max(_first, 1); spin < _signs.Length; spin++)
        {
            if (_signs[spin] > 0)
                Bits.Set(up, IsWhole ? _form.VariableAt[spin] : spin);
        }

        Debug.Assert(!IsWhole || ((energy + _form.Offset) % 4).IsZero, "An energy is four times a value, less the offset.");
        _better = new Candidate(IsWhole ? (energy + _form.Offset) / 4 : energy, [up]);
        AimAbove(_better.Value);
    }

    private void AimAbove(BigInteger value) =>
        _target = T.CreateChecked(
            IsWhole ? 4 * BigInteger.Min(_order.Goal.Target(value), _part.Bound + 1) - _form.Offset : value + 1);
}
