using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Heuristics.Components;
using FbpoGen.Modeling;
using FbpoGen.Modeling.Tables;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using Rationals;

namespace FbpoGen.Applications;

/// <summary>
/// One factorization. The heuristics build up an answer, a factorized problem tries to prove it or a better one, and the heuristics
/// get any time that is left. Each outcome lists the modes of the first component, then those of the second, and so on.
/// </summary>
internal sealed class FactorizationRun(TableData table, int? approximateRank, int rank, bool isBoolean, SolveClock clock)
{
    // The heuristics need the entries. A table of factors is multiplied out for them up to this many, or if there is no other way.
    private const int MostMultiplied = 1_000_000;

    // With no more bits of patterns than this, the proof is quicker than a build-up.
    private const int QuickBits = 16;

    // Before a proof, the build-up and the first bound each take at most this share of the time that is left.
    private const double BuildUpShare = 0.25;

    // Up to this rank the build-up has little left to find. Up to this many bits of patterns, a proof is likely. Past both, the proof
    // gets only half of a time limit.
    private const int SettledRank = 3, ProvableBits = 48;

    private const string TooLittleTime = "Preparing a proof would take most of the time limit, so none is tried.";

    public Outcome Solve()
    {
        if (rank == 1)
            return SolveRankOne();
        if (PatternProblem.TryCreate(table, rank, isBoolean) is not { } patterns)
            return clock.Solve(CreateModel());
        if (WantsBuildUp(patterns.PatternBits))
            return Solve(CreateModel(), patterns);
        Start one = FromRankOne();
        return Better(patterns.Solve(clock, one.Chosen), one);
    }

    private static Outcome Better(Outcome solved, Start start) =>
        start.Value < solved.Value ? solved with { Chosen = start.Chosen, Value = start.Value } : solved;

    private bool WantsBuildUp(long patternBits) =>
        patternBits > QuickBits && (table is ListedTable || TableData.CountOf(table.Shape) <= MostMultiplied);

    private ComponentModel CreateModel() => new(table.ToDense(), rank, isBoolean);

    // Whichever of the two solves ran first has a checkpoint's first slot. If that is not the heuristics', the proof must run: it
    // takes up its search, or finds that the file is another problem's.
    private Outcome Solve(ComponentModel model, PatternProblem patterns)
    {
        bool? areHeuristicsFirst = clock.CheckpointBeginsWith(model);
        bool maySkipProof = areHeuristicsFirst != false;
        int sharers = rank <= SettledRank || patterns.PatternBits <= ProvableBits ? 1 : 2;
        if (maySkipProof && sharers * patterns.BuildTime > clock.Options.TimeLimit)
            return GoOn(model, start: null, new SolveStatistics { Method = SolveMethod.Branch, Warning = TooLittleTime }, slot: 0);

        Start start = BuildUp(model);
        model = model with { LeastError = LeastError(model) };
        bool isWithinGap = Exact.RelativeGap(start.Value, model.LeastError) < clock.Options.RelativeGap;
        bool isGoodEnough = isWithinGap || start.Value == model.LeastError;
        if (maySkipProof && (isGoodEnough || clock.Token.IsCancellationRequested))
            return GoOn(model, start.Chosen, new SolveStatistics { Method = SolveMethod.Branch }, slot: 0);

        int proofSlot = areHeuristicsFirst == true ? 1 : 0;
        Outcome proof = Better(patterns.Solve(clock, start.Chosen, sharers, proofSlot), start);
        if (proof.Status == SolveStatus.Optimal || proof.StopReason == StopReason.GapReached)
            return proof;
        model = proof.Bound > model.LeastError ? model with { LeastError = proof.Bound } : model;
        return GoOn(model, proof.Chosen, proof.Statistics, slot: 1 - proofSlot);
    }

    // Covering an entry a changes its error from a² to (a − 1)², which is 1 − 2a more.
    private Outcome SolveRankOne()
    {
        long bits = table.Shape.Sum(size => (long)size) - table.Shape.Max();
        ComponentModel? model = approximateRank is null && WantsBuildUp(bits) ? CreateModel() : null;
        Start start = model is null ? new Start(Empty(1), table.SumOfSquares()) : BuildUp(model);
        var objective = new TableObjective(table.Affine(1, -2), approximateRank + 1, Domain.Binary, Sense.Minimize)
        {
            Constant = model?.EmptyError ?? start.Value,
            Start = start.Chosen,
        };
        return Better(objective.Solve(clock), start);
    }

    private Start BuildUp(ComponentModel model)
    {
        var search = new ComponentSearch(model);
        long work = ComponentSearch.BuildUpWork(model);
        if (clock.Options.TimeLimit is { } limit)
            work = (long)Math.Min(work, 0.8 * BuildUpShare * limit.TotalNanoseconds);
        search.Expect(work);
        Candidate best = search.Improve(new Candidate(0, model.Empty), work, StopAfterShare());
        return new Start(best.Selections, model.ErrorAt(best.Value));
    }

    // Only a solve that is cut short can end below the best single component.
    private Start FromRankOne()
    {
        if (clock.Options.TimeLimit is null)
            return new Start(Empty(rank), table.SumOfSquares());
        var options = new SolveOptions { TimeLimit = BuildUpShare * clock.Options.TimeLimit, Threads = clock.Options.Threads };
        Outcome one = new FactorizationRun(table, null, 1, isBoolean, new SolveClock(options, clock.Token)).Solve();
        return new Start([.. one.Chosen, .. Empty(rank - 1)], one.Value);
    }

    private Rational LeastError(ComponentModel model)
    {
        BigInteger gain = model.MostGain();
        return model.ErrorAt(gain - new IsolatedSets(model, gain).ForcedLoss(StopAfterShare()));
    }

    private StopSignal StopAfterShare() => new(BuildUpShare * clock.Options.After(clock.Elapsed).TimeLimit, clock.Token);

    // The heuristics' own warning, that a proof is out of reach, would be untrue here.
    private Outcome GoOn(ComponentModel model, ulong[][]? start, SolveStatistics earlier, int slot)
    {
        Assignment? given = start is null ? null : new Assignment(model.Blocks, start);
        Outcome last = clock.Solve(model, report => report with { Warning = earlier.Warning }, start: given, slot: slot);
        string? warning = last.Status == SolveStatus.Optimal ? null : earlier.Warning;
        return last with { Statistics = earlier.Then(last.Statistics with { Method = earlier.Method, Warning = warning }) };
    }

    private ulong[][] Empty(int components) =>
        [.. Enumerable.Range(0, components).SelectMany(_ => table.Shape.Select(Bits.Empty))];

    private sealed record Start(ulong[][] Chosen, Rational Value);
}
