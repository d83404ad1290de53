using System.Numerics;
using System.Runtime.CompilerServices;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Heuristics;

/// <summary>
/// Alternating best responses on an image. It only proposes, so it needs no error bounds. Every climb makes one round even after a
/// stop, and so ends at a valid selection. One instance serves one thread.
/// </summary>
internal sealed class Alternation(SpinImage image, MatrixKernels kernels)
{
    private const int MostRounds = 200;

    private readonly double[] _point = new double[image.Forms], _gradient = new double[image.Forms];
    private readonly double[][] _spins = Array.ConvertAll(image.Blocks, block => new double[block.Size]);
    private readonly Greedy?[] _greedy =
        Array.ConvertAll(image.Blocks, block => block.Limits is null ? null : new Greedy(block.Limits));
    private readonly long _roundWork = RoundWork(image.Problem, image.Entries);

    /// <summary>The forms where the last climb ended.</summary>
    public ReadOnlySpan<double> Point => _point;

    /// <summary>The objective there, approximately.</summary>
    public double Value { get; private set; }

    /// <summary>The work done so far.</summary>
    public long Work { get; private set; }

    /// <summary>The work of one response by each block, for a part with so many weights.</summary>
    public static long RoundWork(IntegerProblem problem, long weights) =>
        weights / 4 + problem.Blocks.Sum(block => 100 + 6L * problem.Terms.Length + block.Size * (block.Limits is null ? 1L : 5));

    /// <summary>Climbs from any point in the space of the forms, until no response gains or the work would pass a limit.</summary>
    public void ClimbFrom(ReadOnlySpan<double> point, StopSignal stop, long workLimit = long.MaxValue)
    {
        point.CopyTo(_point);
        Value = Climb.InRounds(MostRounds, Round, () => Work < workLimit && !stop.IsSet);
    }

    /// <summary>The forms at a selection of each block, exactly as the image has them.</summary>
    public ReadOnlySpan<double> PointOf(ulong[][] selections)
    {
        for (int j = 0; j < _spins.Length; j++)
        {
            Array.Fill(_spins[j], -1);
            foreach (int item in Bits.Members(selections[j]))
                _spins[j][item] = 1;
            Move(j);
        }

        return _point;
    }

    /// <summary>
    /// A point from random spins. In each further round they respond in proportion to their gains. That is the power method, so it
    /// turns the point toward the leading singular directions.
    /// </summary>
    public ReadOnlySpan<double> RandomPoint(ref SplitMix random, int powerRounds)
    {
        for (int round = 0; round <= powerRounds; round++)
        {
            for (int j = 0; j < _spins.Length; j++)
            {
                double[] spins = _spins[j];
                if (round > 0)
                    FindGains(j);
                else
                    Randomize(spins, ref random);

                // Random spins mostly cancel, so they are made as much longer as they must be to outweigh the centre.
                double length = Doubles.Norm(spins), wanted = round > 0 ? Math.Sqrt(spins.Length) : spins.Length;
                Doubles.Scale(spins, spins, length > 0 ? wanted / length : 0);
                Move(j);
            }

            Work += _roundWork;
        }

        return _point;
    }

    /// <summary>The candidate where the last climb ended, if it is worth more than a given value.</summary>
    public Candidate? Beat(BigInteger incumbent)
    {
        // Most climbs end where an earlier one did, and are not worth evaluating exactly.
        if (!Climb.Rises(Value, image.Scale.RoundDown(incumbent)))
            return null;
        Candidate found = image.Problem.CandidateOf(Array.ConvertAll(_spins, ToSelection));
        Work += 4 * _roundWork;
        return found.Value > incumbent ? found : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Randomize(double[] spins, ref SplitMix random)
    {
        for (int item = 0; item < spins.Length; item++)
            spins[item] = random.NextSigned();
    }

    private static ulong[] ToSelection(double[] spins)
    {
        ulong[] selection = Bits.Empty(spins.Length);
        for (int item = 0; item < spins.Length; item++)
            selection[item >> 6] |= (spins[item] > 0 ? 1UL : 0) << item;
        return selection;
    }

    private double Round()
    {
        for (int j = 0; j < _spins.Length; j++)
        {
            FindGains(j);
            Choose(j);
            Move(j);
        }

        Work += _roundWork;
        return image.Value(_point);
    }

    // The gains take the place of the spins.
    private void FindGains(int j)
    {
        ImageBlock block = image.Blocks[j];
        image.Gradient(_point, block, block.Of(_gradient));
        kernels.Combine(_spins[j], block.Of(_gradient), block.Weights);
    }

    private void Choose(int j)
    {
        if (_greedy[j] is not { } greedy)
        {
            Doubles.ReplaceBySigns(_spins[j]);
            return;
        }

        ReadOnlySpan<int> chosen = greedy.Choose(_spins[j]);
        Array.Fill(_spins[j], -1);
        foreach (int item in chosen)
            _spins[j][item] = 1;
    }

    private void Move(int j)
    {
        ImageBlock block = image.Blocks[j];
        kernels.Apply(block.Of(_point), block.Weights, _spins[j]);
        Doubles.AddScaled(block.Of(_point), block.Of(image.Centre), 1);
    }
}
