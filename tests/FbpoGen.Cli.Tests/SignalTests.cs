using System.Text.Json;

namespace FbpoGen.Cli.Tests;

/// <summary>A signal to stop gives the best answer so far, and a last checkpoint.</summary>
public class SignalTests : ProcessWorkspace
{
    // The tests themselves may run in the background or under nohup, and the tool would inherit what they ignore.
    private const string Unignored = "exec env --default-signal=INT,HUP \"$@\"";

    private string State => PathOf("state");

    [LinuxTheory]
    [InlineData("INT", "bell")]
    [InlineData("HUP", "cutnorm")]
    [InlineData("TERM", "submatrix")]
    [InlineData("TERM", "l1pca")]
    public void A_signal_gives_the_best_answer_and_a_last_checkpoint(string signal, string command)
    {
        string answer = PathOf("answer.json");
        ToolProcess solve = StartInShell(
            Unignored,
            command, SaveTable(150), "--json", "--method", "branch", "--threads", "1", "--output", answer,
            "--checkpoint", State, "--checkpoint-interval", "1000");
        solve.WaitUntil(() => File.Exists(State));
        byte[] first = File.ReadAllBytes(State);

        solve.Signal(signal);

        AssertInterrupted(solve);
        Assert.Equal(solve.Output.Trim(), File.ReadAllText(answer).Trim());
        Assert.NotEqual(first, File.ReadAllBytes(State));
    }

    [LinuxFact]
    public void A_signal_that_comes_twice_at_once_as_from_timeout_is_one_request()
    {
        ToolProcess solve = Start(Endless(State));
        solve.WaitUntil(() => File.Exists(State));

        solve.Signal("TERM", "INT", "TERM");

        AssertInterrupted(solve);
    }

    [LinuxFact]
    public void A_later_signal_ends_a_process_that_is_stuck()
    {
        string answer = PathOf("answer.json"), ones = SaveOnes(ManyRows);
        ToolProcess solve = StartInShell($"mkfifo pipe; {Unignored} 1<>pipe", "submatrix", ones, "--json", "--output", answer);
        solve.WaitUntil(() => File.Exists(answer));

        solve.WaitUntil(() =>
        {
            solve.Signal("INT");
            Thread.Sleep(300);
            return false;
        });

        Assert.Equal(128 + 2, solve.ExitCode());
    }

    [LinuxFact]
    public void Under_nohup_a_hangup_does_not_stop_the_solve()
    {
        ToolProcess solve = StartInShell("exec nohup \"$@\"", Endless(State));
        solve.WaitUntil(() => File.Exists(State));

        solve.Signal("HUP");
        solve.WaitForSaves(State, 4);

        Assert.False(solve.HasExited);
    }

    [LinuxFact]
    public void Before_there_is_a_problem_a_signal_just_ends_the_process()
    {
        // The writer gets past the pipe's capacity only once the tool is reading.
        ToolProcess solve = StartInShell(
            "mkfifo pipe; exec 3<>pipe; (head -c 200000 /dev/zero >pipe; echo reading >&2) & exec \"$@\" <pipe", "bell", "-");
        solve.WaitFor("reading");

        solve.Signal("TERM");

        Assert.Equal((128 + 15, ""), (solve.ExitCode(), solve.Output.Trim()));
    }

    [LinuxFact]
    public void A_client_gives_its_answer_though_its_only_worker_hangs()
    {
        string[] cluster = ["--cluster-name", ClusterName];
        ToolProcess worker = StartWorker(cluster), solve = Start([.. Endless(State), "--cluster", .. cluster]);
        solve.WaitFor("joins");

        worker.Signal("STOP");
        solve.Signal("TERM");

        AssertInterrupted(solve);
    }

    private static void AssertInterrupted(ToolProcess solve)
    {
        Assert.True(solve.ExitCode() == 0, solve.Errors);
        Assert.Equal("cancelled", JsonDocument.Parse(solve.Output).RootElement.GetProperty("stopReason").GetString());
    }
}
