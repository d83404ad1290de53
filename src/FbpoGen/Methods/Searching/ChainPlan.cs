using FbpoGen.Geometry;
using FbpoGen.Presolve;

namespace FbpoGen.Methods.Searching;

/// <summary>How the recursion runs on one part.</summary>
/// <param name="Problem">The part. For a generated chain, its terms are in that chain's order.</param>
/// <param name="Levels">The blocks, the outermost first.</param>
/// <param name="Work">The estimated work.</param>
/// <param name="EnumerationWork">The most work that enumerating every level can take.</param>
/// <param name="Layout">The generated chain to run on, or null for the library's.</param>
internal sealed record ChainPlan(
    IntegerProblem Problem, LevelPlan[] Levels, double Work, double EnumerationWork, ChainLayout? Layout)
{
    /// <summary>False when some level can neither search nor hold its arrangement, so that the chain can only guess.</summary>
    public bool CanRun { get; init; } = true;

    /// <summary>
    /// Whether it goes on with a search that release 1.0 began. That layout leaves out the inner blocks' coordinates, so no task may
    /// name a cone of theirs.
    /// </summary>
    public bool IsFirstEdition { get; init; }
}

/// <summary>One block's part in the recursion.</summary>
/// <param name="Block">Its index in the part.</param>
/// <param name="Forms">Its forms.</param>
/// <param name="Method">Search or Enumerate. It means nothing for the last level.</param>
/// <param name="IsSymmetric">Whether complementing it, with some blocks below it, leaves every term as it is.</param>
internal sealed record LevelPlan(int Block, BlockForms Forms, SolveMethod Method, bool IsSymmetric)
{
    public OwnAxes OwnAxes { get; init; }

    /// <summary>Search starts from a cone for each orthant, so it needs a small dimension.</summary>
    public bool CanSearch => Forms.Rank <= OwnAxes.LargestRank;

    /// <summary>The sign that the gradient's last coordinate may be taken to have, or 0 when both must be tried.</summary>
    public int LastSign => Forms.LinearSign != 0 ? Forms.LinearSign : IsSymmetric ? 1 : 0;

    public int Orthants => 1 << (Forms.Rank - Math.Abs(LastSign));
}
