using FbpoGen.Scheduling;

namespace FbpoGen;

/// <summary>Workers on other machines that a solve can run on. The FbpoGen.Cluster package supplies them.</summary>
public abstract class SolveCluster
{
    private protected SolveCluster()
    {
    }

    /// <param name="recipe">What a worker makes its engine from.</param>
    /// <param name="layout">The fingerprint of the layout that this engine must have.</param>
    /// <param name="stop">Ends a stage early.</param>
    /// <param name="observe">Called on the caller's thread a few times a second, with the stage as it stands.</param>
    internal abstract IStageRunner CreateRunner(byte[] recipe, byte[] layout, StopSignal stop, Action<Stage>? observe);
}
