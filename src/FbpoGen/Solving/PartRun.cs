using System.Numerics;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Solving;

/// <summary>Takes one part through its engine's stages, and keeps its best candidate and its proved bound.</summary>
internal sealed class PartRun(Part part, PartPlan plan, Candidate start, SolveOptions options, StopSignal stop)
{
    private static readonly TimeSpan BoundTimePerReport = TimeSpan.FromMilliseconds(5);

    private IEngine? _engine;
    private Stage? _stage;
    private Checkpoint? _checkpoint;
    private int _number;
    private Goal _goal = Goal.Optimum;

    // Bounds the regions that are still open. Those that are finished are below the goal's target.
    private BigInteger _openBound = part.Problem.IntervalBound();

    public Part Part => part;

    public PartPlan Plan => plan;

    public Candidate Best { get; private set; } = start;

    public bool IsComplete { get; private set; }

    public long Nodes { get; private set; }

    public long ExactFallbacks { get; private set; }

    /// <summary>The best value, as a share of the draft's.</summary>
    public Rational Value => part.Unit * Best.Value;

    /// <summary>The proved bound, as a share of the draft's.</summary>
    public Rational Bound =>
        part.Unit * (IsComplete ? _goal.Target(Best.Value) - 1 : BigInteger.Max(_openBound, _goal.Target(Best.Value) - 1));

    public double ShareDone => _stage is null ? 0 : _engine!.ShareDone(_stage);

    /// <summary>Takes up what a checkpoint has saved under this part's number, and saves there from now on.</summary>
    public void Resume(Checkpoint checkpoint, int number) =>
        (_checkpoint, _number, Best) = (checkpoint, number, checkpoint.BestOf(number, Best));

    public void Guess()
    {
        if (plan.CreateEngine is null)
        {
            (Best, IsComplete) = (SolveLoneBlock(part.Problem), true);
            return;
        }

        try
        {
            stop.ThrowIfSet();
            _engine = plan.CreateEngine(options.Width, stop);
        }
        catch (OperationCanceledException)
        {
            return;
        }

        Best = _engine.Guess(Best, stop);
    }

    public void Search(Goal goal, Action? report)
    {
        if (_engine is null)
            return;
        _goal = goal;
        void Observe(Stage stage)
        {
            Adopt(stage);
            TightenBound(BoundTimePerReport);
            report();
        }

        var job = new PartJob(_number, _engine, plan.Seconds, writer => Recipe.Write(writer, part.Problem, options.Method));
        using var runner = new PartDriver(job, _checkpoint, options, stop, report is null ? null : Observe);
        for (_stage = runner.Begin(Best); _stage is not null && !stop.IsSet;)
        {
            Adopt(runner.Run(_stage, goal, isBrief: plan.Seconds < 0.005 || _stage.IsAuxiliary));
            if (_stage.Open.Count == 0 || !stop.IsSet)
                _stage = _engine.Advance(_stage, Best);
        }

        (IsComplete, Nodes, ExactFallbacks) = (_stage is null, runner.Nodes, runner.ExactFallbacks);
    }

    public void TightenBound(TimeSpan allowance)
    {
        if (_stage is not null)
            _openBound = BigInteger.Min(_openBound, _engine!.Bound(_stage, Best, allowance));
    }

    private static Candidate SolveLoneBlock(IntegerProblem problem)
    {
        var gains = IntegerVector.Combine(
            [.. problem.Terms.Select(term => term.Factors[0]!.Weights)], [.. problem.Terms.Select(term => term.Coefficient)]);
        ulong[] selection = Bits.Empty(gains.Length);
        BigInteger[] exact = Array.ConvertAll(Indices.Below(gains.Length), item => gains[item]);
        foreach (int item in Greedy.Choose(problem.Blocks[0].Limits, exact))
            Bits.Set(selection, item);
        return new Candidate(problem.Evaluate([selection]), [selection]);
    }

    private void Adopt(Stage stage)
    {
        _stage = stage;
        if (!stage.IsAuxiliary && stage.Incumbent.Value > Best.Value)
            Best = stage.Incumbent;
    }
}
