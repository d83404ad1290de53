using System.Numerics;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>A part in floating point, divided by a power of two so that no term is above 1. All threads share it.</summary>
internal sealed class ChainModel
{
    private const int FirstTasks = 64;

    // The image of a block with so many weights takes longer than a thread takes to start.
    private const int WeightsPerThread = 30_000;

    private readonly int _exponent;
    private readonly GradientSigns _signs;
    private readonly Lazy<VertexWalk>[] _walks;
    private readonly RangeBound?[] _ranges;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public ChainModel(ChainPlan plan, VectorWidth width, StopSignal stop, int threads = 1)
    {
        (Plan, _ranges) = (plan, new RangeBound?[plan.Levels.Length]);
        IntegerProblem problem = plan.Problem;
        int largeBlocks = plan.Levels.Count(level => (long)problem.Blocks[level.Block].Size * level.Forms.Rank >= WeightsPerThread);
        Images = SolverThread.ConvertAll(
            plan.Levels,
            Math.Min(threads, largeBlocks),
            level => new BlockImage(problem, level.Block, level.Forms, level.OwnAxes, width, stop));
        _signs = GradientSigns.Of(problem, plan.Levels[0], stop);
        _walks = Array.ConvertAll(plan.Levels, level => new Lazy<VertexWalk>(
            () => new VertexWalk(level.Forms.Basis, problem.Blocks[level.Block].Limits, level.Forms.LinearSign, level.IsSymmetric)));

        static int FactorExponent(IntegerTerm term) => term.Factors.OfType<IntegerForm>().Sum(FormImages.ExponentOf);
        _exponent = problem.Terms.Max(term => FactorExponent(term) + IntegerVector.BitLengthOf(term.Coefficient));
        Coefficients =
            Array.ConvertAll(problem.Terms, term => RoundBasis.Enclose(term.Coefficient, 1, FactorExponent(term) - _exponent));
    }

    public ChainPlan Plan { get; }

    /// <summary>The blocks, by depth.</summary>
    public BlockImage[] Images { get; }

    public Ball[] Coefficients { get; }

    /// <summary>The number of the outermost level's orthants, or of its arrangement's pieces.</summary>
    public long PiecesFor(SolveMethod method) => method == SolveMethod.Search ? Plan.Levels[0].Orthants : WalkOf(0).PieceCount;

    /// <summary>Tasks that cover the whole part, when the outermost level has this method.</summary>
    public Subtask[] TasksFor(SolveMethod method)
    {
        long pieces = PiecesFor(method);
        if (method != SolveMethod.Search || _signs == default)
            return [.. TaskRanges.Split(0, pieces, FirstTasks, 1.0 / pieces)];
        int[] orthants = Array.FindAll(Indices.Below((int)pieces), orthant => !_signs.RulesOut(orthant));
        return Array.ConvertAll(orthants, orthant => new Subtask([orthant, 1], 1.0 / orthants.Length));
    }

    /// <summary>The vertices of a level's whole zonotope.</summary>
    public VertexWalk WalkOf(int depth) => _walks[depth].Value;

    /// <summary>The quick bound on the blocks from a depth on. Threads that race to build it get equal ones.</summary>
    public RangeBound RangeFrom(int depth) => _ranges[depth] ??= new RangeBound(Plan, depth);

    /// <summary>A double that is at most the value on this model's scale.</summary>
    public double RoundDown(BigInteger value) => Math.BitDecrement(Exact.ToDouble(value, 1, -_exponent));
}
