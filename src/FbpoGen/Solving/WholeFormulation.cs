using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>A model that is one part as it stands, on the model's own blocks.</summary>
/// <param name="model">The model.</param>
/// <param name="constant">What the formulation is worth where the part is worth 0.</param>
/// <param name="part">The part.</param>
internal sealed class WholeFormulation(ISolvable model, Rational constant, IPart part) : IFormulation
{
    public Rational IntervalBound() => Exact.Reduce(constant + part.Unit * part.IntervalBound(StopSignal.Never));

    public (Rational Constant, IReadOnlyList<IPart> Parts) Split(bool isFirstEdition, StopSignal stop) => (constant, [part]);

    // There is no presolve, so there is no way back to save.
    public void WriteSplit(BinaryWriter writer) => writer.WriteRatio(constant);

    public (Rational Constant, IReadOnlyList<IPart> Parts)? ReadSplit(byte[] saved, StopSignal stop) => null;

    public void Improve(IEnumerable<IPart>? parts, VectorWidth? width, StopSignal stop) =>
        part.Held = part.CreateHeuristic(width, stop).Improve(part.Held, work: 0, stop);

    public Assignment ToAssignment() => new(model.Blocks, part.Held.Selections);
}
