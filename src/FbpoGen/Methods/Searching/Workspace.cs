using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using FbpoGen.CompilerServices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// One thread's chain of levels, with the incumbent that they share. Floating point proposes; this class decides, exactly.
/// </summary>
internal sealed class Workspace
{
    private readonly ExactCursor[] _cursors;
    private readonly List<int> _open = [];
    private Goal _goal = Goal.Optimum;
    private BigInteger _incumbent;
    private long _workLimit;

    public Workspace(ChainModel model, StopSignal stop)
    {
        (Model, Stop, Leftovers) = (model, stop, new Leftovers(this));
        Meter = new WorkMeter(() => Work > _workLimit || Stop.IsSet);
        LevelPlan[] plans = model.Plan.Levels;
        Levels = new Level[plans.Length];
        for (int depth = plans.Length - 1; depth >= 0; depth--)
        {
            var setup = new LevelSetup(this, depth, Levels.ElementAtOrDefault(depth + 1));
            Levels[depth] = model.Plan.Layout?.CreateLevel(depth, setup) ?? LibraryChain.CreateLevel(plans[depth].Forms.Rank, setup);
        }

        model.Coefficients.CopyTo(Levels[0].Terms);
        _cursors = [.. plans.Select((plan, depth) => new ExactCursor(model.Images[depth].Items, plan.Forms))];
        Polisher = new Polisher(this);
    }

    public ChainModel Model { get; }

    public StopSignal Stop { get; set; }

    /// <summary>Counts the work of the current task.</summary>
    public WorkMeter Meter { get; }

    public Level[] Levels { get; }

    public Polisher Polisher { get; }

    public Leftovers Leftovers { get; }

    /// <summary>The inner task of a nested one, on its way to the next level.</summary>
    public Subtask? Nested { get; set; }

    /// <summary>After a yes from the last level: how far above its witness's value the bound was, for rounding's sake.</summary>
    public double WitnessDoubt { get; set; }

    /// <summary>The method at each depth.</summary>
    public SolveMethod[] Methods { get; private set; } = [];

    /// <summary>At most the goal's target, on the model's scale. Whatever is proved to be below it is dropped.</summary>
    public double Threshold { get; private set; }

    /// <summary>The incumbent's value on the model's scale, approximately.</summary>
    public double IncumbentEstimate { get; private set; }

    public Candidate? Better { get; private set; }

    public bool IsHalted => Meter.IsStopped;

    public long Work => Meter.Work;

    public long Nodes { get; set; }

    public long ExactFallbacks { get; private set; }

    /// <summary>Starts a task, which halts past <paramref name="workLimit"/>.</summary>
    public void Begin(BigInteger incumbent, Goal goal, SolveMethod[] methods, long workLimit)
    {
        (_goal, Methods, _workLimit) = (goal, methods, workLimit);
        (Better, Nodes, ExactFallbacks, WitnessDoubt) = (null, 0, 0, 0);
        Meter.Restart();
        SetIncumbent(incumbent);
        Polisher.Reset();
        Levels[0].IsReal = true;
        foreach (Level level in Levels)
            level.Reset();
    }

    /// <summary>
    /// Searches a task until its budget is spent, and leaves the rest in <see cref="Leftovers"/>. Returns true only for a witness,
    /// when the outermost level is not real.
    /// </summary>
    public bool Run(Subtask task, long budget)
    {
        Leftovers.Begin(budget);
        bool hasWitness = ((OuterLevel)Levels[0]).Run(task);
        Debug.Assert(Nested is null, "A child always asks its next level, which takes the inner task.");
        return hasWitness;
    }

    /// <summary>
    /// With every other block at its selection, finds the last block's best selection exactly, and offers the result.
    /// </summary>
    /// <param name="gradient">The last block's gradient.</param>
    /// <param name="slack">How far the true gradient can be from it.</param>
    public void Settle(ReadOnlySpan<double> gradient, double slack)
    {
        Level last = Levels[^1];
        _open.Clear();
        last.Zonotope.Classify(gradient, slack, last.Selection, _open);
        BigInteger[] terms = ExactTerms(last.Depth);
        if (_open.Count > 0)
        {
            int block = Model.Plan.Levels[^1].Block;
            int[] items = [.. _open.Select(last.Image.Items.ItemOf)];
            var gains = new BigInteger[items.Length];
            for (int t = 0; t < terms.Length; t++)
            {
                IntegerForm? form = terms[t].IsZero ? null : Model.Plan.Problem.Terms[t].Factors[block];
                for (int k = 0; form is not null && k < items.Length; k++)
                    gains[k] += terms[t] * form.Weights[items[k]];
            }

            foreach (int k in Greedy.Choose(last.Image.Limits?.Given(last.Selection, CollectionsMarshal.AsSpan(_open)), gains))
                Bits.Set(last.Selection, _open[k]);
        }

        ExactFallbacks++;
        Meter.Spend(1000 + (long)terms.Length * (_open.Count + Levels.Length) * 50 + 2 * last.Zonotope.Cost);
        Offer(terms, last.Depth, depth => Levels[depth].Selection);
    }

    /// <summary>Evaluates a selection of slots at each depth exactly, and keeps it if it is better. Returns whether it is.</summary>
    public bool Offer(ulong[][] selections) =>
        Offer(Array.ConvertAll(Model.Plan.Problem.Terms, term => term.Coefficient), 0, depth => selections[depth]);

    /// <summary>Each term's coefficient times its factors at the selections of the levels above a depth.</summary>
    public BigInteger[] ExactTerms(int depth)
    {
        BigInteger[] terms = Array.ConvertAll(Model.Plan.Problem.Terms, term => term.Coefficient);
        for (int above = 0; above < depth; above++)
            Fix(terms, above, Levels[above].Selection);
        return terms;
    }

    /// <summary>The selection that the level at a depth is fixed at, as a set of items.</summary>
    public ulong[] ItemsAt(int depth)
    {
        _cursors[depth].MoveTo(Levels[depth].Selection);
        return _cursors[depth].Snapshot();
    }

    private bool Offer(BigInteger[] terms, int firstOpenDepth, Func<int, ulong[]> selectionAt)
    {
        for (int depth = firstOpenDepth; depth < Levels.Length; depth++)
            Fix(terms, depth, selectionAt(depth));
        BigInteger value = 0;
        foreach (BigInteger term in terms)
            value += term;
        if (value <= _incumbent)
            return false;

        ulong[][] selections = new ulong[Levels.Length][];
        for (int depth = 0; depth < Levels.Length; depth++)
            selections[Model.Plan.Levels[depth].Block] = _cursors[depth].Snapshot();
        Debug.Assert(Model.Plan.Problem.Evaluate(selections) == value, "The cursors have kept up with the selections.");
        Better = new Candidate(value, selections);
        SetIncumbent(value);
        return true;
    }

    private void Fix(BigInteger[] terms, int depth, ulong[] selection)
    {
        _cursors[depth].MoveTo(selection);
        for (int t = 0; t < terms.Length; t++)
            terms[t] *= _cursors[depth].ValueOf(Model.Plan.Problem.Terms[t].Factors[Model.Plan.Levels[depth].Block]);
    }

    private void SetIncumbent(BigInteger value)
    {
        _incumbent = value;
        IncumbentEstimate = Model.RoundDown(value);
        Threshold = Model.RoundDown(_goal.Target(value));
    }
}
