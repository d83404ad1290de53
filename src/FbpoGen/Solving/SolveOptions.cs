namespace FbpoGen;

/// <summary>The options of one solve. The defaults run on all cores until the optimum is proved.</summary>
public sealed record SolveOptions
{
    /// <summary>How long to run before returning the best selection so far, with a proved bound. Null means no limit.</summary>
    public TimeSpan? TimeLimit
    {
        get => _timeLimit;
        init => _timeLimit = value is null || value >= TimeSpan.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(TimeLimit), value, "The time limit cannot be negative.");
    }

    /// <summary>The most threads to use. Null means one per core. A finished solve gives the same selection for any count.</summary>
    public int? Threads
    {
        get => _threads;
        init => _threads = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    }

    /// <summary>Stops once the bound is within this share of the value: 0.01 is one percent. Zero asks for the optimum.</summary>
    public double RelativeGap
    {
        get => _relativeGap;
        init => _relativeGap = value is >= 0 and <= 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(RelativeGap), value, "The relative gap must be from 0 to 1.");
    }

    /// <summary>The method to use for every block that can take it.</summary>
    public SolveMethod Method
    {
        get => _method;
        init => _method = value is >= SolveMethod.Auto and <= SolveMethod.Intersect
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Method), value, "There is no such method.");
    }

    /// <summary>
    /// Receives a report once the plan is made, a few each second after that, and one at the end. With constraints, reports begin once
    /// there is a valid selection.
    /// </summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>
    /// A file that the solve saves its state to, and resumes from if it exists. A file that is damaged or belongs to another
    /// solve throws <see cref="CheckpointException"/>, and a new one that cannot be written throws <see cref="IOException"/>
    /// before the search starts. A save that fails later does not end the solve: see <see cref="SolveStatistics.CheckpointError"/>.
    /// </summary>
    public string? CheckpointPath
    {
        get => _checkpointPath;
        init => _checkpointPath = value is not ""
            ? value
            : throw new ArgumentException("The checkpoint's path cannot be empty.", nameof(CheckpointPath));
    }

    /// <summary>
    /// How long to wait between saves to <see cref="CheckpointPath"/>. It is also saved when the solve ends or stops.
    /// </summary>
    public TimeSpan CheckpointInterval
    {
        get => _checkpointInterval;
        init => _checkpointInterval = value > TimeSpan.Zero
            ? value
            : throw new ArgumentOutOfRangeException(nameof(CheckpointInterval), value, "The checkpoint interval must be positive.");
    }

    /// <summary>
    /// Workers to run on, in place of this machine's threads. The optimum is the same, but among equally good selections
    /// another may be returned each time. Workers run the general solver, never a generated one.
    /// </summary>
    public SolveCluster? Cluster { get; init; }

    /// <summary>Whether they ask for what a direct solver does not do.</summary>
    internal bool NeedsEngine =>
        Method != SolveMethod.Auto || Progress is not null || CheckpointPath is not null || Cluster is not null;

    /// <summary>Tells apart the solves of one job, which share a checkpoint file.</summary>
    internal int CheckpointSlot { get; init; }

    internal Checkpoints.CheckpointRole CheckpointRole { get; init; }

    /// <summary>The problem class that is being solved, if any.</summary>
    internal Solving.SolveOrigin? Origin { get; init; }

    /// <summary>Whether each progress report has the best selection. A caller that cannot use it saves the copying.</summary>
    internal bool ReportsSelections { get; init; } = true;

    /// <summary>The SIMD width, or null for the one that suits the part. Tests set it to compare the kernels.</summary>
    internal Numerics.VectorWidth? Width { get; init; }

    /// <summary>
    /// Whether to make a first guess, to skip a search that the quickest bound makes needless, and to start a brief one on the
    /// caller's thread. Tests turn these off, since on small problems they would hide a faulty search.
    /// </summary>
    internal bool TakesShortcuts { get; init; } = true;

    /// <summary>The options for a solve that starts once some time is gone, and is one of so many that share the rest.</summary>
    internal SolveOptions After(TimeSpan elapsed, int sharers = 1) => TimeLimit is { } limit
        ? this with { TimeLimit = TimeSpan.FromTicks(Math.Max(0, (limit - elapsed).Ticks) / sharers) }
        : this;

    private readonly TimeSpan? _timeLimit;
    private readonly string? _checkpointPath;
    private readonly TimeSpan _checkpointInterval = TimeSpan.FromSeconds(10);
    private readonly int? _threads;
    private readonly double _relativeGap;
    private readonly SolveMethod _method;
}
