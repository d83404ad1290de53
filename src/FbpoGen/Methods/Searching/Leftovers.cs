using System.Diagnostics;
using FbpoGen.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// What one task hands back as new tasks. The level that the task names does so once the budget is spent. So does a level below it
/// that has taken long, if every block above is at a real selection, since a path can name those.
/// </summary>
internal sealed class Leftovers(Workspace workspace)
{
    // A level below the task's own gets this much work, or this many budgets if that is less, so that the many that are quick do not
    // each become a task.
    private const long LongStep = 20_000_000, BudgetsPerStep = 64;

    // The most words in the paths of levels that are handed back before they have had that much.
    private const long MostWords = 1 << 16;

    private List<Subtask> _tasks = [];
    private long _budget = long.MaxValue, _words;
    private bool _hasLongSteps;

    /// <summary>The depth of the level that the task names. It is −1 before that level has begun.</summary>
    public int Top { get; private set; } = -1;

    public IReadOnlyList<Subtask> Tasks => _tasks;

    public void Begin(long budget) => (_tasks, _budget, _words, _hasLongSteps, Top) = ([], budget, 0, false, -1);

    /// <summary>Notes the level that the task names, and returns the work after which it pauses.</summary>
    public long StartTop(int depth)
    {
        Top = depth;
        return _budget;
    }

    /// <summary>The work after which a level that starts now, below the task's own, pauses.</summary>
    public long PauseFor(Level level)
    {
        if (!level.IsReal || workspace.Model.Plan.IsFirstEdition)
            return long.MaxValue;
        long step = BudgetsPerStep * Math.Min(_budget, LongStep / BudgetsPerStep);
        return _hasLongSteps && _words < MostWords ? _budget : Math.Max(_budget, workspace.Work + step);
    }

    /// <summary>Hands back a region of a level, under the selections that the levels above it are at.</summary>
    public void Add(Level level, Subtask region)
    {
        Debug.Assert(level.IsReal || level.Depth == Top, "A path cannot name a corner, so no level under one hands anything back.");
        long[] path = region.Path;
        for (int depth = level.Depth - 1; depth >= 0; depth--)
            path = TaskPaths.Nested(workspace.ItemsAt(depth), path);
        _tasks.Add(region with { Path = path });
        _words += path.Length;
        _hasLongSteps |= level.Depth > Top;
    }

    /// <summary>Hands back the pieces from <paramref name="first"/> up to <paramref name="end"/>, if there are any.</summary>
    public void AddRange(Level level, long first, long end, double sharePerPiece)
    {
        foreach (Subtask half in TaskRanges.Split(first, end - first, 2, sharePerPiece))
            Add(level, half);
    }

    /// <summary>Scales the shares of the tasks from an index on, which count a region as 1, to fit into that region's share.</summary>
    public void Weigh(int first, double share)
    {
        double sum = 0;
        for (int k = first; k < _tasks.Count; k++)
            sum += _tasks[k].Share;
        for (int k = first; k < _tasks.Count; k++)
            _tasks[k] = _tasks[k] with { Share = _tasks[k].Share * share / Math.Max(1, sum) };
    }
}
