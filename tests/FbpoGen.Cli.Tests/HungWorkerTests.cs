using System.Text.RegularExpressions;

namespace FbpoGen.Cli.Tests;

/// <summary>A worker that hangs takes no other with it.</summary>
public class HungWorkerTests : ProcessWorkspace
{
    // A route through the hung worker would be a matter of chance for each client, so there are several.
    private const int Clients = 3;

    [LinuxTheory]
    [InlineData(0)]
    [InlineData(1)]
    public void Clients_old_and_new_go_on_with_the_healthy_worker(int hung)
    {
        string[] cluster = ["--cluster-name", ClusterName];
        ToolProcess[] workers = [StartWorker(cluster), StartWorker(cluster)];
        string[] states = [.. Enumerable.Range(0, Clients).Select(k => PathOf($"state-{k}"))];
        ToolProcess[] clients = [.. states.Select(state => Start([.. Endless(state), "--cluster", .. cluster]))];
        foreach (ToolProcess client in clients)
            client.WaitFor("joins", times: 2);

        workers[hung].Signal("STOP");
        ToolProcess newcomer = Start(["bell", SaveTable(32), "--json", "--cluster", .. cluster]);

        foreach ((ToolProcess client, string state) in clients.Zip(states))
        {
            // A client that makes its links afresh at this moment has no link to lose. Only the healthy worker then joins again.
            bool HasMovedOn() => client.Errors.Contains(LossOf(workers[hung])) || Regex.Count(client.Errors, "joins") > 2;
            client.WaitUntil(HasMovedOn);
            Assert.True(HasMovedOn(), client.Errors);
            client.WaitForSaves(state, 2);
        }

        Assert.Equal(Optimum("bell", SaveTable(32)), newcomer.Optimum());
        Assert.All([.. clients, newcomer], client => Assert.DoesNotContain(LossOf(workers[1 - hung]), client.Errors));
        Assert.All(clients, client => Assert.False(client.HasExited, client.Errors));
    }

    private static string LossOf(ToolProcess worker) =>
        $"Lost touch with worker {Regex.Match(worker.Errors, @"Worker (\S+) of").Groups[1].Value}.";
}
