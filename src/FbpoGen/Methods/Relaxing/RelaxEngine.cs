using FbpoGen.Images;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>
/// Relax: branch and bound with the semidefinite relaxation, written in matrices as large as the rank. It splits only the directions
/// that matter, so it suits any rank where a few of them are strong.
/// </summary>
/// <param name="model">The part.</param>
/// <param name="cores">
/// Takes the nodes that have few items left. Tests leave it out, and with it the climbs from regions, since on small problems these
/// would hide a faulty bound. Nodes are then split down to single selections.
/// </param>
/// <param name="lifted">The image to climb on, if the part has constraints.</param>
internal sealed class RelaxEngine(RelaxModel model, ICoreSolver? cores, LiftedImage? lifted) : BoundedEngine(model.Image.Scale)
{
    public override ITaskWorker CreateWorker(StopSignal stop) => new RelaxWorker(model, cores, lifted, stop);

    public override void WriteLayout(BinaryWriter writer, StopSignal stop) => model.Layout.Write(writer);

    protected override Subtask Root() => model.Root().ToTask();

    protected override bool IsNode(Subtask task) => model.NodeOf(task) is not null;
}
