using System.Numerics;
using FbpoGen.Arrangements;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Applications;

/// <summary>
/// Visits half of a central arrangement's cells; the others are their opposites. An affine arrangement is the half
/// t &gt; 0 of the central one with normals (a, −b), to which the normal of t is added as the first.
/// </summary>
internal sealed class CellCensus
{
    private const long MostListedSigns = 200_000_000;
    private const int SignsPerString = 16;
    private const int ChunksPerThread = 32;

    private readonly Arrangement _arrangement;
    private readonly SolveClock _clock;
    private readonly StopSignal _stop;
    private readonly bool _keepsCells;
    private readonly int _firstRow;
    private readonly bool[] _isZero;
    private readonly int _copies;
    private long _found;
    private int _chunksDone;

    public CellCensus(Table normals, bool affine, bool keepsCells, SolveClock clock)
    {
        ArgumentNullException.ThrowIfNull(normals);
        if (clock.Options is not { CheckpointPath: null, Cluster: null })
            throw new UnsuitableInputException("Counting cells takes neither a checkpoint nor a cluster.");

        // Scaling a coordinate moves no cell, so each column keeps its own denominator.
        IntegerVector[] columns = [.. normals.ToDense().Complete().Columns().Select(column => column.Numerators)];
        _isZero =
            [.. Enumerable.Range(0, normals.Shape[0]).Select(k => Array.TrueForAll(columns, column => column.SignAt(k) == 0))];
        _arrangement = Arrange(affine ? [.. columns.Select((column, i) => Homogenize(column, i == columns.Length - 1))] : columns);
        (_clock, _keepsCells, _firstRow, _copies) = (clock, keepsCells, affine ? 1 : 0, affine || _arrangement.Rank == 0 ? 1 : 2);
        _stop = new StopSignal(clock.Next().TimeLimit, clock.Token);
    }

    private bool IsListTooLong => _keepsCells && Interlocked.Read(ref _found) * (_isZero.Length + SignsPerString) > MostListedSigns;

    public CellsResult Run()
    {
        int threads = Math.Min(_clock.Options.Threads ?? Environment.ProcessorCount, 1024);
        long pieces = _arrangement.PieceCount;

        // Each chunk sorts every plane that it has a piece of, so a plane is cut into no more chunks than there are threads.
        long planes = pieces / _arrangement.Pieces.Slices;
        var lists = new List<string>?[Math.Min(pieces, threads * Math.Min(ChunksPerThread, planes))];
        int next = -1;
        int Claim() => Interlocked.Increment(ref next);
        void Work()
        {
            for (int chunk = Claim(); chunk < lists.Length && !_stop.IsSet; chunk = Claim())
                lists[chunk] = VisitPieces(pieces * chunk / lists.Length, pieces * (chunk + 1) / lists.Length);
        }

        BigInteger most = MostCells();
        RunOnThreads(Work, Math.Min(threads, lists.Length), report: () => Report(most, (double)_chunksDone / lists.Length));
        if (IsListTooLong)
            throw new UnsuitableInputException(
                "The list of cells is over the limit of 200 million signs. They can still be counted.");
        BigInteger bound = _chunksDone == lists.Length ? _found : most;
        Report(bound, (double)_chunksDone / lists.Length);
        var statistics = new SolveStatistics { Elapsed = _clock.Elapsed, Method = SolveMethod.Enumerate, Nodes = _found };
        return new CellsResult(
            new Outcome([], _found, bound, Sense.Maximize, _stop.Reason, statistics), [.. lists.SelectMany(list => list ?? [])]);
    }

    // Returns the cells, if they are kept.
    private List<string>? VisitPieces(long first, long end)
    {
        List<string>? cells = _keepsCells ? [] : null;
        var visitor = new Visitor(this, cells);
        if (_arrangement.Visit<LoopingArrangementKernel, Visitor>(ref visitor, half: true, first, end - first))
            Interlocked.Increment(ref _chunksDone);

        // This adds what the visitor has counted since it was last asked.
        visitor.KeepGoing();
        return cells;
    }

    // The reports come on this thread, a few times a second.
    private void RunOnThreads(Action work, int threads, Action report)
    {
        List<Task> workers = [.. Enumerable.Range(0, threads).Select(_ =>
            Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        try
        {
            while (workers.Count > 0)
            {
                report();
                while (workers.Count > 0 && Task.WaitAny([.. workers], millisecondsTimeout: 250) is >= 0 and int ended)
                {
                    // This throws what the worker threw, without a wrapper.
                    workers[ended].GetAwaiter().GetResult();
                    workers.RemoveAt(ended);
                }
            }
        }
        catch
        {
            _stop.Abort();
            throw;
        }
    }

    // Columns that depend on the others change no cell.
    private static Arrangement Arrange(IntegerVector[] columns)
    {
        int count = columns[0].Length;
        IReadOnlyList<IntegerVector> kept = Arrangement.CanWalk(count, columns.Length) ? columns : BlockForms.Reduce(columns).Basis;
        return Arrangement.CanWalk(count, kept.Count)
            ? new Arrangement(kept is [] ? [columns[0]] : kept)
            : throw new UnsuitableInputException(
                $"The hyperplanes have a rank above {Arrangement.AnySizeRank}, where the limit is about 100 hyperplanes in as many "
                + "dimensions. There are too many cells to visit.");
    }

    // The normal of t comes first. The last column holds the offsets, which become −b.
    private static IntegerVector Homogenize(IntegerVector column, bool isLast) => isLast
        ? DenseTable.Tabulate(column.Length + 1, k => k == 0 ? 1 : -column[k - 1])
        : DenseTable.Tabulate(column.Length + 1, k => k == 0 ? 0 : column[k - 1]);

    // General position gives the most: for n normals of rank r, each half has Σ C(n − 1, i) cells over i < r.
    private BigInteger MostCells()
    {
        BigInteger sum = 1, choices = 1;
        for (int i = 1; i < _arrangement.Rank; i++)
        {
            choices = choices * (_arrangement.Count - i) / i;
            sum += choices;
        }

        return sum * _copies;
    }

    private void Report(BigInteger bound, double shareDone) => _clock.Options.Progress?.Report(new SolveProgress
    {
        Elapsed = _clock.Elapsed,
        ExactValue = Interlocked.Read(ref _found),
        ExactBound = bound,
        ShareDone = shareDone,
    });

    private string SignsOf(ReadOnlySpan<ulong> positive, bool opposite)
    {
        char[] signs = new char[_isZero.Length];
        for (int k = 0; k < signs.Length; k++)
            signs[k] = _isZero[k] ? '0' : Bits.Get(positive, k + _firstRow) != opposite ? '+' : '-';
        return new string(signs);
    }

    private struct Visitor(CellCensus census, List<string>? cells) : ICellVisitor
    {
        private long _uncounted;

        public bool Visit(ReadOnlySpan<ulong> positive)
        {
            _uncounted += census._copies;
            for (int copy = 0; cells is not null && copy < census._copies; copy++)
                cells.Add(census.SignsOf(positive, opposite: copy == 1));
            return cells is null || KeepGoing();
        }

        public bool KeepGoing()
        {
            Interlocked.Add(ref census._found, _uncounted);
            _uncounted = 0;
            if (census.IsListTooLong)
                census._stop.Abort();
            return !census._stop.IsSet;
        }
    }
}
