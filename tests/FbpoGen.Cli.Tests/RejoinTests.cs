using System.Text.Json;
using System.Text.Json.Nodes;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Tests;

/// <summary>A worker that its cluster has dropped says so, and comes back.</summary>
public class RejoinTests : ProcessWorkspace
{
    private const string Back = "is back in cluster";

    [RedisFact]
    public void Workers_and_their_solve_go_on_after_Redis_restarts_empty()
    {
        using var redis = new RedisServer(Folder);
        string[] cluster = ["--cluster-name", ClusterName, "--redis", redis.Address];
        ToolProcess[] workers = [StartWorker(cluster), StartWorker(cluster)];
        ToolProcess solve = Start([.. Endless(PathOf("state")), "--cluster", .. cluster]);
        solve.WaitFor("joins", times: 2);

        redis.RestartEmpty();

        foreach (ToolProcess worker in workers)
            worker.WaitFor(Back);
        solve.WaitFor("joins", times: 4);
        solve.WaitForSaves(PathOf("state"), 2);
        solve.Kill();
        AssertSolves(cluster);
    }

    [RedisFact]
    public void A_worker_says_that_Redis_is_down_and_waits_for_it()
    {
        using var redis = new RedisServer(Folder);
        string[] cluster = ["--cluster-name", ClusterName, "--redis", $"{redis.Address},asyncTimeout=2000"];
        ToolProcess worker = StartWorker(cluster);

        redis.Kill();
        worker.WaitFor("The Redis server cannot be used");
        redis.RestartEmpty();

        worker.WaitFor(Back);
        AssertSolves(cluster);
    }

    [LinuxFact]
    public void A_worker_that_is_taken_for_dead_comes_back_and_can_still_leave_in_good_order()
    {
        string[] cluster = ["--cluster-name", ClusterName];
        ToolProcess worker = StartWorker(cluster);

        worker.WaitUntil(() => TryDeclareDead(PathOf($"fbpo/cluster-{ClusterName}.json")));

        worker.WaitFor("taken this worker for dead");
        worker.WaitFor(Back);
        AssertSolves(cluster);
        worker.Signal("TERM");
        Assert.Equal(0, worker.ExitCode());
    }

    // Fails while the worker holds the list's lock.
    private static bool TryDeclareDead(string path)
    {
        try
        {
            using var held = new FileStream(path + ".lock", FileMode.Open, FileAccess.Write, FileShare.None);
            JsonNode list = JsonNode.Parse(File.ReadAllText(path))!;
            list["Rows"]![0]!["Status"] = (int)SiloStatus.Dead;
            list["Version"] = (int)list["Version"]! + 1;
            AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, list));
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void AssertSolves(string[] cluster) =>
        Assert.Equal(Optimum("bell", SaveTable(32)), Start(["bell", SaveTable(32), "--json", "--cluster", .. cluster]).Optimum());
}
