using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// A model restated as a maximization, which falls into a constant and independent parts. It holds a selection within the
/// limits for all of it, at first the nearest to the start. That may break a constraint. An instance serves one solve.
/// </summary>
internal interface IFormulation
{
    /// <summary>A quick upper bound, for when the solve is stopped before it is split.</summary>
    Rational IntervalBound();

    /// <param name="isFirstEdition">Whether to presolve just as release 1.0 did, for a search that it saved.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop);

    /// <summary>Writes the parts that it has split into, and the way back from them to the model's variables.</summary>
    void WriteSplit(BinaryWriter writer);

    /// <summary>Splits into the parts that <see cref="WriteSplit"/> wrote. Null when those are on other variables.</summary>
    /// <exception cref="InvalidDataException">
    /// They do not add up to this objective. Bad data may also throw as <see cref="Wire"/> says.
    /// </exception>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop);

    /// <summary>Improves the selection that is held, until no block's best response gains or the signal is set.</summary>
    /// <param name="parts">Those that are not proved optimal, or null if it has not been split.</param>
    /// <param name="width">The SIMD width, or null for the widest.</param>
    /// <param name="stop">Cuts this short.</param>
    void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop);

    /// <summary>The selection that is held, as an assignment of the model. That is worth as much, or more.</summary>
    Assignment ToAssignment();
}

/// <summary>One part of a formulation, with integer values.</summary>
internal interface IPart
{
    /// <summary>What a value of 1 here is worth in the formulation. It is positive.</summary>
    Rational Unit { get; }

    /// <summary>The part's share of the selection that the formulation holds.</summary>
    Candidate Held { get; set; }

    /// <inheritdoc cref="Presolve.IntegerProblem.NoValue"/>
    BigInteger? NoValue { get; }

    /// <summary>For each block, its own index, or its original's if it is a twin.</summary>
    int[] Originals { get; }

    GuessWork GuessWork { get; }

    /// <summary>A quick upper bound, from the range of each term.</summary>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    BigInteger IntervalBound(StopSignal stop);

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    IHeuristic CreateHeuristic(VectorWidth? width, StopSignal stop);

    /// <summary>The bounds that may be below the interval bound, but for one that a running method gives anyway.</summary>
    IEnumerable<IBound> Bounds(SolveMethod? running, VectorWidth? width);

    /// <summary>Whether a candidate is valid, and has the value that it states. It may come from a file.</summary>
    bool Confirms(Candidate candidate);

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    PartPlan Plan(SolveMethod method, StopSignal stop);

    /// <inheritdoc cref="Planner.Rivals"/>
    IEnumerable<PartPlan> Rivals(StopSignal stop);

    /// <inheritdoc cref="Planner.Follow"/>
    PartPlan? Follow(PlanOutline outline, byte[] layout, StopSignal stop);

    /// <summary>Writes all the part's numbers, as a <see cref="Recipe"/> begins.</summary>
    void Write(BinaryWriter writer);
}
