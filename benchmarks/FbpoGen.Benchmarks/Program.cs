using FbpoGen.Benchmarks;
using FbpoGen.Benchmarks.Sections;

Dictionary<string, Action> sections = new()
{
    ["real"] = RealData.Print,
    ["tool"] = WholeRuns.Print,
    ["peers"] = Comparisons.Peers,
    ["generated"] = Specializing.Print,
    ["builds"] = BuildTime.Print,
    ["chain"] = Comparisons.Chain,
    ["scaling"] = Scaling.Plot,
    ["memory"] = Scaling.Memory,
    ["high-rank"] = HighRank.Print,
    ["high-rank-memory"] = HighRank.Memory,
    ["constraints"] = Constrained.Print,
    ["applications"] = Fields.Print,
    ["targets"] = Targets.Print,
    ["planner"] = PlannerGrid.Print,
    ["cliffs"] = Stalls.Cliffs,
    ["business"] = Stalls.Business,
    ["reach"] = ReachTable.Print,
    ["cluster"] = ClusterScaling.Print,
    ["workers"] = TwoWorkers.Print,
    ["refusals"] = Refusals.Print,
    ["growth"] = Growth.Print,
    ["kernels"] = KernelBenchmarks.Run,
};

if (args is ["solve", .. var names])
{
    static Timing Solve(string name) =>
        BusinessData.IsName(name) ? Timing.Warm(BusinessData.Create(name), 600) : Contender.RunTime.Solve(new Instance(name), 600);
    Report.Table("Warm solves on one thread", ["Instance", "Time"], names.Select(name => new[] { name, Solve(name).ToString() }));
    return 0;
}

if (args.FirstOrDefault(name => !sections.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no section '{unknown}'. Name any of {string.Join(", ", sections.Keys)}; none for all; or 'solve INSTANCE...'.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
    sections[name]();
return 0;
