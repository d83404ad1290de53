using System.Diagnostics;
using System.Globalization;

namespace FbpoGen.Cli.Tests;

/// <summary>Checkpoints and workers, with real processes.</summary>
public class LongSolveTests : ProcessWorkspace
{
    private static string Manual => Repository.Read("docs/long-solves.md");

    [Fact]
    public void A_killed_solve_resumes_to_the_same_optimum()
    {
        string table = SaveTable(43), state = PathOf("state");
        string[] command = ["bell", table, "--json", "--threads", "1", "--checkpoint", state, "--checkpoint-interval", "0.01"];
        for (int kill = 0; kill < 3; kill++)
        {
            ToolProcess doomed = Start(command);
            doomed.WaitForSaves(state, 2);
            doomed.Kill();
        }

        Assert.Equal(Optimum("bell", table), Start(command).Optimum());
    }

    [Fact]
    public void Both_solves_of_a_cut_norm_and_an_exhaustive_walk_resume_too()
    {
        string[][] commands = [["cutnorm", SaveTable(24)], ["solve", SaveQubo(26), "--method", "exhaustive"]];
        foreach (string[] command in commands)
        {
            string[] saving = [.. command, "--checkpoint", PathOf(command[0])];
            for (double seconds = 0.001;
                Json([.. saving, "--time-limit", $"{seconds}"]).GetProperty("status").GetString() != "optimal";)
                seconds *= 1.5;
            Assert.Equal(Optimum(command), Optimum(saving));
        }

        AssertRefused("another problem", [.. commands[1], "--checkpoint", PathOf("cutnorm")]);
    }

    [Fact]
    public void Settings_that_cannot_work_are_refused()
    {
        string table = SaveTable(3);
        AssertRefused("not a checkpoint", "bell", table, "--checkpoint", table);
        AssertRefused("folder does not exist", "bell", table, "--checkpoint", PathOf("missing/state"));
        AssertRefused("needs --checkpoint", "bell", table, "--checkpoint-interval", "5");
        AssertRefused("above 0", "bell", table, "--checkpoint", PathOf("state"), "--checkpoint-interval", "0");
        AssertRefused("no option '--checkpoint'", "cells", table, "--checkpoint", PathOf("state"));
        AssertRefused("needs --cluster", "bell", table, "--cluster-name", ClusterName);
        AssertRefused("letters, digits and hyphens", "bell", table, "--cluster", "--cluster-name", "../up");
        AssertRefused("not a readable certificate", "worker", "--certificate", table);
        AssertRefused("IP address", "worker", "--listen", "here");

        // This address is reserved for documentation, and is refused before any socket is opened.
        AssertRefused("needs mutual TLS", "worker", "--listen", "192.0.2.1");
    }

    [Fact]
    public void A_solve_survives_a_worker_and_its_coordinator_and_strangers_are_refused()
    {
        string[] cluster = ["--cluster-name", ClusterName, "--certificate", SaveCertificate("cluster.pem")];
        ToolProcess survivor = KillWorkerThenCoordinator(cluster, joinsLate: false);

        string[] solve = ["bell", SaveTable(30), "--cluster", "--cluster-name", ClusterName];
        int problems = survivor.CountOf("Received");
        ToolProcess without = Start(solve), other = Start([.. solve, "--certificate", SaveCertificate("other.pem")]);
        Assert.All([without, other], client => Assert.Equal((1, 1), (client.ExitCode(), client.CountOf("accepted a connection"))));
        Assert.Equal(problems, survivor.CountOf("Received"));
    }

    [RedisFact]
    public void With_Redis_a_solve_outlives_its_only_worker_and_goes_on_with_a_new_one()
    {
        using var redis = new RedisServer(Folder);
        KillWorkerThenCoordinator(["--cluster-name", ClusterName, "--redis", redis.Address], joinsLate: true);
    }

    [Fact]
    public void The_manual_s_cluster_on_one_machine_works() => RunFromManual(block => !block.Contains("--listen"), line => line);

    [RedisFact]
    public void The_manual_s_cluster_on_several_machines_works_on_loopback()
    {
        // By default Redis does not listen at this address, any more than at one that other machines can reach.
        const string Server = "127.0.0.2";
        using var redis = new RedisServer(Folder, Repository.CodeBlocks(Manual, "conf").Single().Replace("192.0.2.10", Server));
        RunFromManual(
            block => block.Contains("--listen"),
            line => line.Replace("192.0.2.10:6379", $"{Server}:{redis.Port}")
                .Replace("192.0.2.11", "127.0.0.1").Replace(" --port 11111", ""));
    }

    // The first worker founds the cluster and is killed. The second is there already, or joins once none is left. It is returned.
    private ToolProcess KillWorkerThenCoordinator(string[] cluster, bool joinsLate)
    {
        string table = SaveTable(45), state = PathOf("state");
        string[] solve = ["bell", table, "--json", "--cluster", "--checkpoint", state, "--checkpoint-interval", "0.01", .. cluster];
        ToolProcess first = StartWorker(cluster);
        ToolProcess? second = joinsLate ? null : StartWorker(cluster);
        ToolProcess coordinator = Start(solve);
        coordinator.WaitUntil(() => coordinator.CountOf("joins") >= (joinsLate ? 1 : 2));
        first.Kill();
        second ??= StartWorker(cluster);
        coordinator.WaitUntil(() => coordinator.CountOf("Lost touch") > 0 && coordinator.CountOf("joins") >= 2);
        coordinator.WaitForSaves(state, 1);
        Assert.False(coordinator.HasExited && coordinator.ExitCode() != 0, coordinator.Errors);
        coordinator.Kill();

        ToolProcess resumed = Start(solve);
        Assert.Equal(Optimum("bell", table, "--threads", "1"), resumed.Optimum());
        return second;
    }

    private void RunFromManual(Func<string, bool> picks, Func<string, string> adapt)
    {
        string script = Repository.CodeBlocks(Manual, "sh").Single(block => block.Contains("fbpo worker") && picks(block));
        File.Move(SaveTable(30), PathOf("table.csv"));
        string? answer = null, exported = null;
        foreach (string line in script.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(adapt))
        {
            if (line.StartsWith("export ", StringComparison.Ordinal))
            {
                exported = $"{line}; exec \"$@\"";
                continue;
            }

            if (!line.StartsWith("fbpo ", StringComparison.Ordinal))
            {
                var shell = new ProcessStartInfo("sh", ["-c", line]) { WorkingDirectory = Folder, RedirectStandardError = true };
                using Process step = Process.Start(shell)!;
                string errors = step.StandardError.ReadToEnd();
                step.WaitForExit();
                Assert.True(step.ExitCode == 0, errors);
                continue;
            }

            string[] words = [.. Words(line.TrimEnd('&', ' '))[1..], "--cluster-name", ClusterName];
            ToolProcess started = StartInShell(exported, words[0] == "worker" ? words : [.. words, "--json"]);
            started.WaitUntil(() => started.CountOf("is ready") == 1);
            answer = words[0] == "worker" ? null : started.Optimum();
        }

        Assert.Equal(Optimum("bell", PathOf("table.csv")), answer);
    }

    private string SaveQubo(int size)
    {
        var random = new Random(size);
        IEnumerable<string> entries =
            from i in Enumerable.Range(1, size)
            from j in Enumerable.Range(i, size - i + 1)
            select string.Create(CultureInfo.InvariantCulture, $"{i} {j} {random.Next(-99, 100)}\n");
        return Save("dense.sparse", $"{size} {size * (size + 1) / 2}\n{string.Concat(entries)}");
    }
}
