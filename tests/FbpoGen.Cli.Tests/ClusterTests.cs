using FbpoGen.Applications;
using FbpoGen.Cluster;
using FbpoGen.Modeling;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Cli.Tests;

/// <summary>The cluster's library, within this process.</summary>
[Collection(nameof(ClusterTests))]
public class ClusterTests : Workspace
{
    private static StopSignal Never => StopSignal.Never;

    [Fact]
    public async Task Every_engine_gives_its_local_optimum_on_workers()
    {
        Environment.SetEnvironmentVariable("XDG_DATA_HOME", Folder);
        var settings = new ClusterOptions { Name = $"test-{Guid.NewGuid():N}" };
        await using ClusterWorker worker = await ClusterWorker.StartAsync(settings, new WorkerOptions { Threads = 2 });
        await using ClusterClient client = await ClusterClient.ConnectAsync(settings);
        var options = new SolveOptions { Cluster = client };
        (SolveMethod, Problem)[] cases =
        [
            (SolveMethod.Search, Sample(150, 5, atMost: null)),
            (SolveMethod.Enumerate, Sample(40, 4, atMost: null)),
            (SolveMethod.Branch, Sample(22, 30, atMost: 6)),
            (SolveMethod.Relax, Sample(70, 5, atMost: null)),
            (SolveMethod.Relax, Squares(90, 6)),
            (SolveMethod.Pick, Sample(150, 12, atMost: 4)),
        ];
        foreach ((SolveMethod method, Problem problem) in cases)
        {
            Solution remote = await problem.SolveAsync(options with { Method = method });
            Assert.Equal((problem.Solve().ExactValue, SolveStatus.Optimal), (remote.ExactValue, remote.Status));
        }

        var random = new Random(2);
        var cubic = new Polynomial(
            new Block("x", 23), Enumerable.Range(0, 200).Select(_ =>
                new Monomial(random.Next(-9, 10), random.Next(23), random.Next(23), random.Next(23))));
        Assert.Equal(cubic.Solve().ExactValue, cubic.Solve(options with { Method = SolveMethod.Exhaustive }).ExactValue);

        var quadratic = new Polynomial(
            new Block("x", 50),
            Enumerable.Range(0, 900).Select(_ => new Monomial(random.Next(-9, 10), random.Next(50), random.Next(50))));
        Assert.Equal(quadratic.Solve().ExactValue, quadratic.Solve(options with { Method = SolveMethod.Semidefinite }).ExactValue);
        Table sparse =
            Table.FromDense([300, 300], Weights.From(new int[90_000].Select(_ => random.Next(-90, 10)).Select(k => Math.Max(0, k))));
        Assert.Equal(Patterns.HeaviestBiclique(sparse).ExactValue, Patterns.HeaviestBiclique(sparse, options).ExactValue);

        Solution stopped = await Sample(90, 90, atMost: null).SolveAsync(options with { TimeLimit = TimeSpan.FromSeconds(1) });
        Assert.True(stopped is { Status: SolveStatus.Feasible, StopReason: StopReason.TimeLimit }
            && stopped.ExactBound > stopped.ExactValue);

        // A worker that would read the tasks otherwise says so, and the solve fails instead of hanging.
        IStageRunner runner = options.Cluster.CreateRunner(RecipeOf(Sample(9, 3, atMost: 4)), layout: [0], Never, observe: null);
        using var link = (IDisposable)runner;
        Assert.Contains("plans the problem differently",
            Assert.Throws<ClusterException>(() => runner.Run(StageOf(1), Goal.Optimum, false)).Message);
    }

    [Fact]
    public async Task Constraints_ratios_and_alternatives_give_their_local_answers_on_workers()
    {
        Environment.SetEnvironmentVariable("XDG_DATA_HOME", Folder);
        var settings = new ClusterOptions { Name = $"test-{Guid.NewGuid():N}" };
        await using ClusterWorker worker = await ClusterWorker.StartAsync(settings, new WorkerOptions { Threads = 2 });
        await using ClusterClient client = await ClusterClient.ConnectAsync(settings);
        var options = new SolveOptions { Cluster = client };
        Problem Within(int size, int? atLeast, int? atMost, bool isRatio = false)
        {
            Problem free = Sample(size, 3, atMost: null);
            Term[] cost = [new(new Factor(free.Blocks[0], Weights.From(Enumerable.Range(0, size).Select(k => 2 * (3 + k * k % 17)))))];
            return new Problem(free.Blocks, free.Terms)
            {
                Constraints = [new Constraint("budget", cost, atLeast, atMost)],
                Denominator = isRatio ? [.. cost, new Term(50)] : null,
            };
        }

        (SolveMethod, Problem)[] cases =
        [
            (SolveMethod.Relax, Within(300, null, 900)),
            (SolveMethod.Relax, Within(60, 700, 710)),
            (SolveMethod.Linearize, Within(16, 90, 110)),
            (SolveMethod.Auto, Within(60, 100, 400, isRatio: true)),
        ];
        foreach ((SolveMethod method, Problem problem) in cases)
        {
            Alternatives<Solution> remote = problem.SolveTop(2, distinctIn: null, options with { Method = method });
            Assert.Equal(problem.SolveTop(2).Select(next => next.ExactValue), remote.Select(next => next.ExactValue));
            Assert.Equal(SolveStatus.Optimal, remote.Status);
        }

        Problem tooNarrow = Within(16, 7, 7);
        Assert.Equal("budget", Assert.Single(Assert.Throws<InfeasibleException>(() => tooNarrow.Solve(options)).Conflict).Name);
    }

    [RedisFact]
    public async Task A_client_goes_on_with_the_workers_that_it_knows_while_Redis_is_down()
    {
        using var redis = new RedisServer(Folder);
        var settings = new ClusterOptions { Redis = redis.Address };
        await using ClusterWorker worker = await ClusterWorker.StartAsync(settings, new WorkerOptions { Threads = 1 });
        await using ClusterClient client = await ClusterClient.ConnectAsync(settings);
        Problem problem = Sample(22, 30, atMost: 6);

        redis.Kill();
        Solution remote = await problem.SolveAsync(
            new SolveOptions { Cluster = client, Method = SolveMethod.Branch, TimeLimit = TimeSpan.FromMinutes(5) });

        Assert.Equal((problem.Solve().ExactValue, SolveStatus.Optimal), (remote.ExactValue, remote.Status));
    }

    [Fact]
    public void No_task_is_lost_or_counted_twice()
    {
        var board = new TaskBoard();
        board.Post(StageOf(2), Goal.Optimum);
        long[] tickets = [.. board.Claim(idle: 5, spare: 0).Select(order => order.Ticket)];
        var done = new TaskOutcome(new Candidate(7, []), [], 1, 1, 0);
        board.Release([tickets[0]]);
        board.Complete(tickets[0], done);
        board.Complete(tickets[1], done);
        board.Complete(tickets[1], done);
        Assert.Equal([0], board.Snapshot(closes: false).Open.Single().Path);

        (long again, TaskOrder order) = board.Claim(idle: 5, spare: 0).Single();
        Assert.Equal((7, false), ((int)order.Incumbent, board.IsFinished));
        board.Complete(again, done);
        Assert.Equal((true, 2), (board.IsFinished, board.Nodes));
    }

    [Fact]
    public void A_worker_checks_a_problem_before_it_allocates_for_it()
    {
        byte[] recipe = RecipeOf(Sample(9, 3, atMost: 4));
        Assert.NotNull(Wire.FromBytes(recipe, reader => Recipe.ReadEngine(reader, Never)));
        for (int length = 0; length < recipe.Length; length++)
        {
            Exception error = Record.Exception(() => Wire.FromBytes(recipe[..length], reader => Recipe.ReadEngine(reader, Never)));
            Assert.True(error is InvalidDataException or EndOfStreamException, $"{length}: {error}");
        }

        Assert.Throws<InvalidDataException>(() =>
            Wire.FromBytes(recipe[1..], reader => ProblemWire.Read(reader, mostVariables: 17)));
    }

    private static Stage StageOf(int tasks) =>
        new(0, [], new Candidate(0, []), [.. Enumerable.Range(0, tasks).Select(k => new Subtask([k], 1.0 / tasks))]);

    private static byte[] RecipeOf(Problem problem)
    {
        IPart part = new ProblemFormulation(problem, start: null, chain: null).Split(isFirstEdition: false, Never).Parts[0];
        return Recipe.Of(part, part.Plan(SolveMethod.Branch, Never), layout: []);
    }

    private static Problem Squares(int size, int terms)
    {
        Problem products = Sample(size, terms, atMost: null);
        return new Problem([products.Blocks[1]], products.Terms.Select(term => new Term(term.Factors[1], term.Factors[1])));
    }

    private static Problem Sample(int size, int terms, int? atMost)
    {
        var random = new Random(size);
        Block[] blocks = [new("x", size) { Limits = atMost is { } most ? [new CountLimit { AtMost = most }] : [] },
            new("y", size, Domain.Spin)];
        Factor Factor(Block block) => new(block, Weights.From(Enumerable.Range(0, size).Select(_ => random.Next(-999, 1000))));
        return new Problem(blocks, Enumerable.Range(0, terms).Select(_ => new Term(Factor(blocks[0]), Factor(blocks[1]))));
    }
}
