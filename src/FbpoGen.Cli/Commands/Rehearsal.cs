using FbpoGen.Formats;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Commands;

/// <summary>
/// Solves a small synthetic problem on a spare core while a large file is read, and drops the answer. That compiles the solver's SIMD
/// code, which cannot be done ahead of time and takes as long as the search of 100,000 items does.
/// </summary>
internal static class Rehearsal
{
    // A shorter file is read before much could be compiled.
    private const int FewestBytes = 1 << 20;

    // The real rank is not known yet. This is the highest at which large blocks are searched so soon that compiling matters, and
    // other ranks share all of its code but the kernels. Blocks of this size get a tree, as large ones do.
    private const int Rank = 3, Size = 1024;

    public static void StartFor(InputFile file)
    {
        if (file.Bytes.Length >= FewestBytes && Environment.ProcessorCount > 1)
            _ = SolverThread.RunAsync(() => Synthetic().Solve(new SolveOptions { Threads = 1 }));
    }

    private static Problem Synthetic()
    {
        var random = new SplitMix(1);
        Factor FactorOn(Block block)
        {
            long[] weights = new long[Size];
            for (int item = 0; item < Size; item++)
                weights[item] = (long)random.Next() >> 52;
            return new Factor(block, Weights.From(weights));
        }

        Block[] blocks = [new("x", Size), new("y", Size)];
        return new Problem(blocks, Array.ConvertAll(Indices.Below(Rank), _ => new Term(Array.ConvertAll(blocks, FactorOn))));
    }
}
