namespace FbpoGen.Methods.Branching;

/// <summary>One level's working memory in a <see cref="TreeSearch"/>. A step that adds nothing shares the state before it.</summary>
internal sealed class Frame
{
    private const int MostSkimmedSlices = 4096;

    public Frame(RowTable table, int index)
    {
        (Index, Level, IsLast) = (index, table.Levels[index], index == table.Levels.Length - 1);
        int steps = Level.Steps.Length;
        int mostSlicesAdded = Level is { IsCentred: false, Limits: { } limits } ? Math.Min(steps, limits.Total.Most) : steps;
        States = table.NewRows(Level.SliceRows * (1 + mostSlicesAdded));
        (StateAt, Values, Singles) = (new int[steps + 1], new long[steps + 1], new long[steps]);
        Tally = Level.Limits is null ? null : new Tally(Level.Limits);
        Rests = OwnBounds = SuffixBounds.None(steps);
        Source = table.Rows;
        RepaysProbes = index == 0 && !IsLast && !Level.IsShort;

        bool isPlain = Level is { Limits: null, IsShort: false, Slices: <= MostSkimmedSlices };
        Skimmer = IsLast && isPlain && table.Lanes.CanSkim ? table.Kernel.CreateSkimmer(Level) : null;
    }

    public int Index { get; }

    public BranchLevel Level { get; }

    public bool IsLast { get; }

    /// <summary>Only the outermost level's suffix bounds are tight enough to repay a search of the levels below.</summary>
    public bool RepaysProbes { get; }

    /// <summary>Holds the level's slices on this arrival, from the row <see cref="At"/> on.</summary>
    public Rows Source { get; set; }

    public int At { get; set; }

    /// <summary>The step before which this arrival ends.</summary>
    public int End { get; set; }

    /// <summary>The bounds that this arrival prunes by.</summary>
    public SuffixBounds Rests { get; set; }

    public Rows States { get; }

    /// <summary>By depth: the first row of the state.</summary>
    public int[] StateAt { get; }

    /// <summary>By depth: a bound on the state's best value over the levels below.</summary>
    public long[] Values { get; }

    /// <summary>By step: a bound on what it can add.</summary>
    public long[] Singles { get; }

    /// <summary>For an arrival that comes with no bounds.</summary>
    public SuffixBounds OwnBounds { get; }

    public Tally? Tally { get; }

    public Skimmer? Skimmer { get; }
}
