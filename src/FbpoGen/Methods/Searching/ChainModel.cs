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
    private readonly int _exponent;
    private readonly Lazy<VertexWalk>[] _walks;
    private readonly RangeBound?[] _ranges;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public ChainModel(ChainPlan plan, VectorWidth width, StopSignal stop)
    {
        (Plan, _ranges) = (plan, new RangeBound?[plan.Levels.Length]);
        IntegerProblem problem = plan.Problem;
        Images = Array.ConvertAll(plan.Levels, level => new BlockImage(problem, level.Block, level.Forms, width, stop));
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

    /// <summary>The vertices of a level's whole zonotope.</summary>
    public VertexWalk WalkOf(int depth) => _walks[depth].Value;

    /// <summary>The quick bound on the blocks from a depth on. Threads that race to build it get equal ones.</summary>
    public RangeBound RangeFrom(int depth) => _ranges[depth] ??= new RangeBound(Plan, depth);

    /// <summary>A double that is at most the value on this model's scale.</summary>
    public double RoundDown(BigInteger value) => Math.BitDecrement(Exact.ToDouble(value, 1, -_exponent));
}
