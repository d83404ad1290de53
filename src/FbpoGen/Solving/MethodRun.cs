using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using FbpoGen.Planning;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// Takes one method through its engine's stages on one part, a turn at a time. Its own search covers the whole part.
/// </summary>
internal sealed class MethodRun(IPart part, PartPlan plan, MethodRecord? record, SolveOptions options, StopSignal stop) : IDisposable
{
    /// <summary>A briefer part would be solved before a thread had started, or it had reached a worker.</summary>
    public const double BriefSeconds = 0.005;

    private IEngine? _engine;
    private IStageRunner? _runner;
    private Stage? _stage;
    private Pace? _pace;
    private Goal _goal = Goal.Optimum;
    private Action<Candidate>? _observe;

    public PartPlan Plan => plan;

    /// <summary>Null when the solve has no checkpoint.</summary>
    public MethodRecord? Record => record;

    public bool IsPrepared => _engine is not null;

    public bool HasBegun => _stage is not null;

    public bool HasOpenTasks => _stage is { Open.Count: > 0 };

    /// <summary>Whether it has shown that nothing reaches the goal's target.</summary>
    public bool IsComplete { get; private set; }

    /// <summary>The best candidate that it has been given or has found.</summary>
    public Candidate? Best { get; private set; }

    /// <summary>The work of its turns so far.</summary>
    public long Work { get; private set; }

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    public double ShareDone => _stage is null ? 0 : _engine!.ShareDone(_stage);

    /// <summary>The time since it began.</summary>
    public TimeSpan Age => _pace?.AgeAt(stop.Elapsed) ?? TimeSpan.Zero;

    /// <summary>The seconds that the rest of its search would take at its pace, with the turns that it has been getting.</summary>
    public double SecondsLeft => _pace?.SecondsLeft(stop.Elapsed, ShareDone) ?? double.PositiveInfinity;

    private int Threads => options.Threads ?? Environment.ProcessorCount;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    [MemberNotNull(nameof(_engine))]
    public void Prepare()
    {
        stop.ThrowIfSet();
        _engine ??= plan.CreateEngine!(new EngineSetup(options.Width, options.TakesShortcuts) { Threads = Threads }, stop);
    }

    /// <inheritdoc cref="IEngine.Guess"/>
    public Candidate Guess(Candidate start) => _engine!.Guess(start, stop);

    /// <summary>Takes up the saved stage, or else the first.</summary>
    /// <param name="goal">Says what is worth finding.</param>
    /// <param name="best">The best candidate so far.</param>
    /// <param name="observe">
    /// Called on this thread after each stage, and a few times a second during one, with the best candidate.
    /// </param>
    public void Begin(Goal goal, Candidate best, Action<Candidate>? observe)
    {
        (_goal, Best, _observe) = (goal, best, observe);
        Adopt(record?.Resume(_engine!, goal, stop) ?? _engine!.Begin(best));
        _pace = new Pace(stop.Elapsed, ShareDone);
    }

    /// <summary>Searches until it is complete, the solve is stopped, or it has done about so much more work.</summary>
    /// <param name="work">The length of the turn.</param>
    /// <param name="best">The best candidate so far.</param>
    /// <param name="proved">A bound that is known already.</param>
    public void TakeTurn(long work, Candidate best, BigInteger proved)
    {
        Best = Best!.OrBetter(best);
        _runner ??= CreateRunner(_engine!, _observe is null ? null : Observe);
        for (long end = Work + work; !IsComplete && Work < end && !stop.IsSet;)
        {
            Stage before = _stage!.IsAuxiliary || _stage.Incumbent.Value >= Best.Value ? _stage : _stage with { Incumbent = Best };
            bool isBrief = options.TakesShortcuts && (plan.Seconds < BriefSeconds || before.IsAuxiliary);
            Stage paused = before with { WorkLimit = Math.Min(before.WorkLimit, before.Work + end - Work) };
            Observe(_runner.Run(paused, _goal, isBrief) with { WorkLimit = before.WorkLimit });
            Work += _stage.Work - before.Work;
            bool isAbandoned = _stage.Work > _stage.WorkLimit && !stop.IsSet;
            if (_stage.Open.Count == 0 || isAbandoned)
                Advance(proved);
        }

        (Nodes, ExactFallbacks) = (_runner.Nodes, _runner.ExactFallbacks);
    }

    /// <summary>A bound on the regions that it has left open. Those that it has finished are below the goal's target.</summary>
    public BigInteger OpenBound(Candidate best, BigInteger proved, TimeSpan allowance) =>
        _stage is null ? proved : _engine!.Bound(_stage, best, proved, allowance);

    /// <summary>Lets go of the engine, once the part is complete.</summary>
    public void Release() => (_engine, _runner, _stage) = (null, null, null);

    /// <summary>Ends its threads, or its connection to a cluster.</summary>
    public void Dispose() => (_runner as IDisposable)?.Dispose();

    private void Advance(BigInteger proved)
    {
        Debug.Assert(_stage!.Open.Count == 0 || _stage.Work > _stage.WorkLimit, "A stage ends only when covered or abandoned.");
        Stage? next = _engine!.Advance(_stage, Best!);
        Debug.Assert(next is not null || _stage.Open.Count == 0, "An abandoned stage proves nothing, so another must follow.");

        // What the stages so far have proved may leave no more than the gap. Asking takes no time, so it is repeatable.
        IsComplete =
            next is null || (!_goal.Gap.IsZero && _engine.Bound(next, Best!, proved, TimeSpan.Zero) < _goal.Target(Best!.Value));
        _stage = next ?? _stage;
    }

    private IStageRunner CreateRunner(IEngine engine, Action<Stage>? observe)
    {
        if (options.Cluster is not { } cluster || plan.Seconds < BriefSeconds || stop.IsSet)
            return new TaskRunner(engine, Threads, stop, observe);
        byte[] layout = engine.Layout(stop);
        return cluster.CreateRunner(Recipe.Of(part, plan, layout), Wire.Fingerprint(layout), stop, observe);
    }

    [MemberNotNull(nameof(_stage))]
    private void Observe(Stage stage)
    {
        Adopt(stage);
        if (_pace!.WantsMark(stop.Elapsed))
            _pace.Mark(stop.Elapsed, ShareDone);
        record?.Note(plan.Outline, _goal, stage);
        _observe?.Invoke(Best!);
    }

    [MemberNotNull(nameof(_stage))]
    private void Adopt(Stage stage)
    {
        _stage = stage;
        if (!stage.IsAuxiliary)
            Best = Best!.OrBetter(stage.Incumbent);
    }
}
