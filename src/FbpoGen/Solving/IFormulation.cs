using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>
/// A model restated as a maximization, which falls into a constant and independent parts. It holds a valid selection for all
/// of it, at first the nearest to the start. An instance serves one solve.
/// </summary>
internal interface IFormulation
{
    /// <summary>A quick upper bound, for when the solve is stopped before it is split.</summary>
    Rational IntervalBound();

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    (Rational Constant, IReadOnlyList<IPart> Parts) Split(StopSignal stop);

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

    BigInteger IntervalBound();

    /// <summary>Whether a candidate that comes from a file is valid, and has the value that it states.</summary>
    bool Confirms(Candidate candidate);

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    PartPlan Plan(SolveMethod method, StopSignal stop);

    /// <inheritdoc cref="Planner.Follow"/>
    PartPlan? Follow(PlanOutline outline, StopSignal stop);

    /// <summary>Writes all the part's numbers, as a <see cref="Recipe"/> begins.</summary>
    void Write(BinaryWriter writer);
}
