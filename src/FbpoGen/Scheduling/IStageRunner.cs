namespace FbpoGen.Scheduling;

/// <summary>Runs the stages of one engine, one after another.</summary>
internal interface IStageRunner
{
    long Nodes { get; }

    long ExactFallbacks { get; }

    /// <summary>Runs a stage until it has no open tasks, passes its work limit or is stopped, and returns what it became.</summary>
    /// <param name="stage">The stage to run.</param>
    /// <param name="goal">Says what is worth finding.</param>
    /// <param name="isBrief">Whether the stage may well be over before a thread could start.</param>
    Stage Run(Stage stage, Goal goal, bool isBrief);
}
