using System.Numerics;
using FbpoGen.Geometry;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Search and Enumerate. The first stage follows the plan. If it takes more work than enumerating everything could, a second
/// stage does just that, which keeps the theorem's polynomial worst case.
/// </summary>
internal sealed class ChainEngine : IEngine
{
    private readonly ChainModel _model;
    private readonly ChainPlan _plan;
    private readonly SolveMethod[][] _methods;
    private readonly long _workLimit;
    private readonly BoundProver _prover;

    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public ChainEngine(ChainPlan plan, VectorWidth width, StopSignal stop, int threads = 1)
    {
        _plan = plan;
        _model = new ChainModel(plan, width, stop, threads);
        _prover = new BoundProver(_model);
        _methods = [Array.ConvertAll(plan.Levels, level => level.Method), Array.ConvertAll(plan.Levels, _ => SolveMethod.Enumerate)];
        bool searches = plan.Levels.SkipLast(1).Any(level => level.Method == SolveMethod.Search);
        _workLimit = searches && plan.EnumerationWork < 1e18 ? (long)(1e7 + 2 * plan.EnumerationWork) : long.MaxValue;
    }

    public Stage Begin(Candidate best) => StageAt(0, best) with { WorkLimit = _workLimit };

    public Stage? Advance(Stage stage, Candidate best) => stage.Open.Count == 0 ? null : StageAt(1, best);

    public Stage? Resume(Stage saved) =>
        saved is { Index: 0 or 1, IsAuxiliary: false, Facts: [] } && saved.Open.All(task => IsTaskOf(saved.Index, task.Path))
            ? saved with { WorkLimit = saved.Index == 0 ? _workLimit : long.MaxValue }
            : null;

    public ITaskWorker CreateWorker(StopSignal stop) => new Worker(this, new Workspace(_model, stop));

    public BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance) =>
        _prover.Prove(_methods[stage.Index][0] == SolveMethod.Search ? stage.Open : null, best.Value, proved, allowance);

    public double ShareDone(Stage stage) => Math.Clamp(1 - stage.Open.Sum(task => task.Share), 0, 1);

    // A cone is named by its rays, so it is the same cone only in exactly the same coordinates.
    public void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("chain");
        writer.WriteLong(stop.IsSet ? 0 : PiecesAt(0));
        writer.WriteList(_plan.Levels, (to, level) => to.WriteIndices([level.Block, (int)level.Method, level.LastSign]));
        foreach (BlockImage image in _plan.IsFirstEdition ? _model.Images[..1] : _model.Images[..^1])
            writer.WriteList(image.Coordinates, (to, row) => to.WriteList(row, (entries, entry) => entries.Write(entry)));
    }

    private long PiecesAt(int stage) => _model.PiecesFor(_methods[stage][0]);

    private Stage StageAt(int index, Candidate best) => new(index, [], best, _model.TasksFor(_methods[index][0]));

    // How many pieces an inner level has depends on the selections above it, so only the outermost range can be checked here.
    private bool IsTaskOf(int stage, long[] path) =>
        TaskPaths.IsWellFormed(path, _plan, _methods[stage], depth: 0)
        && (!TaskPaths.IsRange(path) || path[0] + path[1] <= PiecesAt(stage));

    private sealed class Worker(ChainEngine engine, Workspace workspace) : ITaskWorker
    {
        public TaskOutcome Run(TaskOrder order)
        {
            workspace.Begin(order.Incumbent, order.Goal, engine._methods[order.Stage], order.Limit);
            workspace.Run(order.Task, order.Budget);
            IReadOnlyList<Subtask> rest = workspace.Leftovers.Tasks;
            return new TaskOutcome(workspace.Better, rest, workspace.Work, workspace.Nodes, workspace.ExactFallbacks);
        }
    }
}
