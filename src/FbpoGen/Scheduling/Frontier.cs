namespace FbpoGen.Scheduling;

/// <summary>
/// The tasks that are waiting. Those with a bound go highest first, which lowers a solve's bound soonest but keeps ever more of them.
/// So past a cap they go newest first, as all others do, and that keeps only a few for each level of the tree.
/// </summary>
internal sealed class Frontier
{
    /// <summary>The cap, in words of the tasks' paths: 32 MB.</summary>
    public const long MostWords = 1 << 22;

    // Each task counts as this many words more, which also caps their number.
    private const int TaskWords = 128;

    private readonly Stack<Subtask> _newest = new();

    // Made when it is first needed, since compiling it is a good share of a brief process.
    private PriorityQueue<Subtask, (double Lowered, long Age)>? _highest;
    private long _words, _pushed;

    public int Count => _newest.Count + (_highest?.Count ?? 0);

    /// <summary>All of them, in the order in which they would be taken.</summary>
    public IEnumerable<Subtask> InOrder => _highest is null
        ? _newest
        : _newest.Concat(_highest.UnorderedItems.OrderBy(entry => entry.Priority).Select(entry => entry.Element));

    /// <summary>Adds tasks, of which the first is the most promising.</summary>
    public void Push(IReadOnlyList<Subtask> tasks)
    {
        for (int k = tasks.Count - 1; k >= 0; k--)
        {
            if (tasks[k].Bound is { } bound && _words + WordsOf(tasks[k]) <= MostWords)
            {
                _highest ??= new();
                _highest.Enqueue(tasks[k], (-bound, -++_pushed));
                _words += WordsOf(tasks[k]);
            }
            else
            {
                _newest.Push(tasks[k]);
            }
        }
    }

    public Subtask Pop()
    {
        if (_newest.TryPop(out Subtask? task))
            return task;
        task = _highest!.Dequeue();
        _words -= WordsOf(task);
        return task;
    }

    private static long WordsOf(Subtask task) => task.Path.Length + TaskWords;
}
