using System.Numerics;
using FbpoGen.CompilerServices;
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

    /// <param name="open">The open cones of the outermost block, or null for all of them.</param>
    /// <param name="incumbent">The best value so far.</param>
    /// <param name="proved">A bound that is known already.</param>
    /// <param name="allowance">The time to spend.</param>
    public BigInteger Prove(IReadOnlyList<Subtask>? open, BigInteger incumbent, BigInteger proved, TimeSpan allowance)
    {
        StopSignal stop = StopSignal.After(allowance);
        BigInteger refuted = incumbent;
        open ??= _canSearch ? [new Subtask([0, model.Plan.Levels[0].Orthants], 1)] : [];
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
        var top = (OuterLevel)_workspace.Levels[0];
        top.IsReal = false;
        List<Subtask> unfinished = [];
        return open.Any(task => top.Run(task, long.MaxValue, unfinished) || unfinished.Count > 0);
    }
}
