using FbpoGen.Modeling;
using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>An explicit polynomial, solved as a factorized problem.</summary>
internal sealed class FactorizedFormulation(FactorizedPolynomial factorized, Assignment? start) : IFormulation
{
    private readonly ProblemFormulation _problem =
        new(factorized.Problem, start is null ? null : factorized.Spread(start), chain: null);

    public Rational IntervalBound() => _problem.IntervalBound();

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop) =>
        _problem.Split(isFirstEdition, stop);

    public void WriteSplit(BinaryWriter writer) => _problem.WriteSplit(writer);

    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop) =>
        _problem.ReadSplit(saved, stop);

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop) => _problem.Improve(parts, width, stop);

    public Assignment ToAssignment() => factorized.Gather(_problem.ToAssignment());
}
