using FbpoGen.CompilerServices;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>A generated chain, as its <c>SolverChain</c> describes it.</summary>
/// <param name="Blocks">The number of each level's block, the outermost first.</param>
/// <param name="Dimensions">The dimension of each level's kernel.</param>
/// <param name="Products">For each term, a bit for each level at which it has a factor.</param>
/// <param name="CreateLevel">Creates one thread's level at a depth.</param>
internal sealed record ChainLayout(int[] Blocks, int[] Dimensions, int[] Products, Func<int, LevelSetup, Level> CreateLevel)
{
    /// <summary>False when the chain is part of a debug build, where its kernels are many times slower than the library's.</summary>
    public bool IsOptimized { get; init; } = true;

    /// <summary>The same chain over some of the blocks, which are numbered anew. Null if it needs others.</summary>
    /// <param name="numberOf">Gives a block's new number, or −1.</param>
    public ChainLayout? Within(Converter<int, int> numberOf)
    {
        int[] blocks = Array.ConvertAll(Blocks, numberOf);
        return Array.IndexOf(blocks, -1) < 0 ? this with { Blocks = blocks } : null;
    }

    /// <summary>
    /// Whether the data has left each level as many distinct forms as the compiler saw. If so, it has merged all terms that
    /// are alike.
    /// </summary>
    public bool HasFormsOf(Draft draft)
    {
        HashSet<IntegerForm?> forms = [];
        for (int depth = 0; depth < Blocks.Length; depth++)
        {
            forms.Clear();
            foreach (DraftTerm term in draft.Terms)
                forms.Add(term.Factors[Blocks[depth]]);
            forms.Remove(null);
            if (forms.Count != Dimensions[depth])
                return false;
        }

        return true;
    }
}
