using System.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Bounds what an unfinished solve could still find. A search for a value well above the optimum ends quickly, so it tries
/// ever lower values for as long as it may. One thread uses it at a time.
/// </summary>
internal sealed class BoundProver(ChainModel model)
{
    private readonly SolveMethod[] _methods = Array.ConvertAll(model.Plan.Levels, _ => SolveMethod.Search);
    private readonly bool _canSearch = model.Plan.Levels.SkipLast(1).All(level => level.CanSearch);
    private Workspace? _workspace;

    /// <param name="open">The open tasks of an outermost block that searches, or null for all of it.</param>
    /// <param name="incumbent">The best value so far.</param>
    /// <param name="proved">A bound that is known already.</param>
    /// <param name="allowance">The time to spend.</param>
    public BigInteger Prove(IReadOnlyList<Subtask>? open, BigInteger incumbent, BigInteger proved, TimeSpan allowance)
    {
        StopSignal stop = StopSignal.After(allowance);
        BigInteger refuted = incumbent;
        open ??= _canSearch ? model.TasksFor(SolveMethod.Search) : [];
        while (_canSearch && proved > refuted && !stop.IsSet)
        {
            BigInteger trial = refuted + (proved - refuted) * 2 / 3;
            if (!MayExceed(open, trial, stop))
                proved = trial;
            else
                refuted = trial + 1;
        }

        return proved;
    }

    private bool MayExceed(IReadOnlyList<Subtask> open, BigInteger value, StopSignal stop)
    {
        _workspace ??= new Workspace(model, stop);
        _workspace.Stop = stop;
        _workspace.Begin(value, Goal.Optimum, _methods, long.MaxValue);
        _workspace.Levels[0].IsReal = false;
        return open.Any(task => _workspace.Run(Widen(task), long.MaxValue) || _workspace.Leftovers.Tasks.Count > 0);
    }

    // A nested task may name pieces of a level that searches here. The whole of that level covers them.
    private Subtask Widen(Subtask task)
    {
        if (!TaskPaths.IsNested(task.Path))
            return task;
        (ulong[] items, _) = TaskPaths.ReadNested(task.Path, model.Images[0].Items.Items);
        return task with { Path = TaskPaths.Nested(items, [0, model.Plan.Levels[1].Orthants]) };
    }
}
