using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Exhaustive;

/// <summary>
/// Tries every assignment, at any degree. The outer variables follow a Gray code, so a step touches only the monomials of one
/// variable. What is left is a polynomial in the inner variables, whose values are the subset sums of its coefficients.
/// A task's path is a range of Gray-code steps.
/// </summary>
internal sealed class GrayWalk(PolynomialPart part) : PolynomialEngine(part)
{
    public const int InnerSize = 11;

    private const int LargestSize = 62;

    public override double EstimatedSeconds => Part.Size > LargestSize ? double.PositiveInfinity : Math.ScaleB(2e-9, Part.Size);

    private int Inner => Math.Min(Part.Size, InnerSize);

    private long Steps => 1L << (Part.Size - Inner);

    public override Stage Begin(Candidate best) => new(0, [], best, [new Subtask([0, Steps], 1)]);

    public override Stage? Advance(Stage stage, Candidate best) => null;

    public override Stage? Resume(Stage saved) =>
        !saved.IsAuxiliary && saved.Open.All(task => task.Path is [>= 0 and long first, long end] && first < end && end <= Steps)
            ? saved
            : null;

    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("gray");
        writer.WriteLong(Inner);
    }

    protected override ITaskWorker CreateWorker<T>(StopSignal stop) => new Worker<T>(Part, Inner, stop);

    private static long MaskOf(int[] variables) => variables.Sum(k => 1L << k);

    private sealed class Worker<T> : ITaskWorker
        where T : struct, IBinaryInteger<T>
    {
        private readonly PolynomialPart _part;
        private readonly int _inner;
        private readonly WorkMeter _meter;
        private readonly Entry[] _monomials;
        private readonly Entry[][] _monomialsAt;
        private readonly long[] _limitMasks;
        private readonly T[] _coefficients;
        private readonly T[] _values;

        // The sums over the lowest variables, which lie within one vector, are kept up to date in _coefficients.
        // Lane l of vector m in _supersets is all ones when l holds every bit of m.
        private readonly int _lanes;
        private readonly T[] _supersets;

        public Worker(PolynomialPart part, int inner, StopSignal stop)
        {
            (_part, _inner, _meter) = (part, inner, new WorkMeter(stop));
            (_coefficients, _values) = (new T[1 << inner], new T[1 << inner]);
            _monomials = Array.ConvertAll(part.Monomials, next =>
                new Entry(MaskOf(next.Indices) >> inner, (int)(MaskOf(next.Indices) & ((1 << inner) - 1)),
                    T.CreateChecked(next.Coefficient)));
            _monomialsAt = [.. Enumerable.Range(0, part.Size - inner)
                .Select(k => Array.FindAll(_monomials, next => (next.Outer >> k & 1) != 0))];
            _lanes = Vector<T>.IsSupported && Vector<T>.Count <= _values.Length ? Vector<T>.Count : 1;
            _supersets = [.. Enumerable.Range(0, _lanes * _lanes).Select(p => (p / _lanes & ~(p % _lanes)) == 0 ? -T.One : T.Zero)];
            _limitMasks = Array.ConvertAll(part.Limits, limit => MaskOf(limit.Variables));
        }

        public TaskOutcome Run(TaskOrder order)
        {
            (long first, long end) = (order.Task.Path[0], order.Task.Path[1]);
            long last = Math.Min(end, first + 1 + (order.Budget >> (_inner + 1))), step = first, outer = step ^ (step >> 1);
            Candidate? better = null;
            T target = TargetAbove(order.Incumbent);
            _meter.Restart();
            Array.Clear(_coefficients);
            Apply(_monomials, outer, T.One);
            while (true)
            {
                if (Allows(outer << _inner, open: (1 << _inner) - 1) && SumSubsets(target))
                {
                    for (int k = 0; k < _values.Length; k++)
                    {
                        if (_values[k] < target || !Allows(outer << _inner | (long)k, open: 0))
                            continue;
                        better = new Candidate(BigInteger.CreateChecked(_values[k]), [[(ulong)(outer << _inner | (long)k)]]);
                        target = TargetAbove(better.Value);
                    }
                }

                step++;
                if (!_meter.Spend(2L << _inner) || step == last)
                    break;
                int flipped = BitOperations.TrailingZeroCount(step);
                Apply(_monomialsAt[flipped], outer | 1L << flipped, (outer >> flipped & 1) == 0 ? T.One : -T.One);
                outer ^= 1L << flipped;
            }

            long middle = step + (end - step) / 2;
            Subtask[] rest = [Range(step, middle), Range(middle, end)];
            return new TaskOutcome(better, Array.FindAll(rest, task => task.Share > 0), _meter.Work, (step - first) << _inner, 0);

            T TargetAbove(BigInteger value) => T.CreateChecked(BigInteger.Min(order.Goal.Target(value), _part.Bound + 1));

            Subtask Range(long from, long to) => new([from, to], Math.ScaleB(to - from, _inner - _part.Size));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Apply(Entry[] monomials, long outer, T sign)
        {
            foreach (Entry monomial in monomials)
            {
                if ((monomial.Outer & ~outer) != 0)
                    continue;
                int low = monomial.Inner & (_lanes - 1), start = monomial.Inner - low;
                T change = sign * monomial.Coefficient;
                if (_lanes == 1)
                {
                    _coefficients[start] += change;
                    continue;
                }

                Vector<T> changes = new Vector<T>(change) & new Vector<T>(_supersets, low * _lanes);
                (new Vector<T>(_coefficients, start) + changes).CopyTo(_coefficients, start);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool Allows(long chosen, long open)
        {
            for (int l = 0; l < _limitMasks.Length; l++)
            {
                (long ones, long possible) = (chosen & _limitMasks[l], (chosen | open) & _limitMasks[l]);
                if (!_part.Limits[l].Range.Meets((int)long.PopCount(ones), (int)long.PopCount(possible)))
                    return false;
            }

            return true;
        }

        /// <summary>Fills in the value of every inner assignment, and says whether any reaches the target.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool SumSubsets(T target)
        {
            T[] values = _values;
            _coefficients.CopyTo(values, 0);
            int lanes = _lanes;
            for (int stride = lanes; stride < values.Length; stride *= 2)
            {
                for (int k = stride; k < values.Length; k = (k + lanes) | stride)
                {
                    if (lanes == 1)
                        values[k] += values[k - stride];
                    else
                        (new Vector<T>(values, k) + new Vector<T>(values, k - stride)).CopyTo(values, k);
                }
            }

            for (int k = 0; k < values.Length; k += lanes)
            {
                if (lanes == 1
                    ? values[k] >= target
                    : Vector.GreaterThanOrEqualAny(new Vector<T>(values, k), new Vector<T>(target)))
                    return true;
            }

            return false;
        }

        private readonly record struct Entry(long Outer, int Inner, T Coefficient);
    }
}
