using System.Text.Json;
using FbpoGen.Cli.Output;

namespace FbpoGen.Cli.Tests;

/// <summary>The answer reaches each destination that works, and the exit code names those that do not.</summary>
public class DeliveryTests : ProcessWorkspace
{
    private string AnswerFile => PathOf("answer.json");

    [LinuxTheory]
    [InlineData("2>/dev/full", 0)]
    [InlineData("2>&-", 0)]
    [InlineData(">/dev/full", 4)]
    [InlineData(">&-", 4)]
    [InlineData(">/dev/full 2>&1", 4)]
    [InlineData("<&- >&- 2>&-", 4)]
    public void A_stream_that_is_full_or_closed_costs_no_other_destination(string redirection, int code)
    {
        // The solve is out of reach, so it writes a warning before its answer.
        ToolProcess solve = StartInShell(
            $"exec \"$@\" {redirection}", "bell", SaveTable(150), "--json", "--time-limit", "0.5", "--output", AnswerFile);

        Assert.Equal(code, solve.ExitCode());
        Assert.Equal(150, ItemsIn(File.ReadAllText(AnswerFile), "party1"));
        Assert.Equal(code == 0 ? File.ReadAllText(AnswerFile).Trim() : "", solve.Output.Trim());
    }

    [LinuxTheory]
    [InlineData("exec \"$@\" >/dev/full", "No space left")]
    [InlineData("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec \"$@\" >&4", "Broken pipe")]
    public void Standard_error_gets_the_whole_answer_when_nothing_else_has_it(string script, string cause)
    {
        ToolProcess solve = StartInShell(script, "submatrix", SaveOnes(150));

        Assert.Equal(4, solve.ExitCode());
        Assert.Contains($"Standard output cannot be written. {cause}", solve.Errors);
        Assert.Contains(", 149, 150\n", solve.Errors);
    }

    [LinuxFact]
    public void A_reader_that_has_had_enough_is_no_failure()
    {
        ToolProcess solve = StartInShell(
            "mkfifo pipe; head -c 1 pipe & exec \"$@\" >pipe", "submatrix", SaveOnes(ManyRows), "--json");

        Assert.Equal((0, ""), (solve.ExitCode(), solve.Errors.Trim()));
    }

    [LinuxFact]
    public void Pipes_that_nobody_reads_hold_up_neither_the_file_nor_the_end_of_the_process()
    {
        const string FullPipe = "mkfifo pipe; exec 3<>pipe; dd if=/dev/zero of=pipe bs=4096 oflag=nonblock 2>/dev/null;";
        ToolProcess solve = StartInShell(
            $"{FullPipe} exec \"$@\" >pipe 2>pipe", "bell", SaveTable(150), "--time-limit", "0.5", "--output", AnswerFile);

        solve.WaitUntil(() => File.Exists(AnswerFile));
        solve.Signal("TERM");

        Assert.Equal((4, 150), (solve.ExitCode(), ItemsIn(File.ReadAllText(AnswerFile), "party1")));
    }

    [Fact]
    public void Output_that_is_blocked_does_not_hold_up_the_plot()
    {
        using var isDrawn = new ManualResetEventSlim();
        using var output = new BlockedWriter(isDrawn);
        var terminal = new Terminal { OpenInput = () => Stream.Null, Output = output, Error = TextWriter.Null };
        var delivery = new Delivery(terminal, isJson: true, CancellationToken.None);

        ExitCode code = delivery.Send(new Answer { Draw = isDrawn.Set }, save: null);

        Assert.Equal(ExitCode.Answered, code);
    }

    [LinuxFact]
    public void A_solve_goes_on_when_its_terminal_closes()
    {
        string state = PathOf("state");
        ToolProcess solve;
        using (var terminal = new PseudoTerminal())
        {
            solve = StartInShell($"exec \"$@\" 2>{terminal.Device}", [.. Endless(state), "--output", AnswerFile]);
            terminal.Await("% done");
        }

        solve.WaitForSaves(state, 3);
        solve.Signal("TERM");

        Assert.Equal((0, 70), (solve.ExitCode(), ItemsIn(solve.Output, "party1")));
        Assert.Equal(solve.Output.Trim(), File.ReadAllText(AnswerFile).Trim());
    }

    [LinuxFact]
    public void Output_to_a_file_that_a_shell_shares_is_not_written_over()
    {
        ToolProcess solves = StartInShell("{ \"$@\"; \"$@\"; } >log", "submatrix", SaveOnes(2));

        Assert.Equal((0, 2), (solves.ExitCode(), File.ReadLines(PathOf("log")).Count(line => line == "Status  optimal")));
    }

    [LinuxFact]
    public void A_limit_on_the_size_of_files_fails_the_file_and_not_the_process()
    {
        // Unless this is turned off, the runtime keeps its compiled code in a file, which the limit would not leave room for.
        ToolProcess solve = StartInShell(
            "ulimit -f 8; DOTNET_EnableWriteXorExecute=0 exec \"$@\"",
            "submatrix", SaveOnes(ManyRows), "--json", "--output", AnswerFile);

        Assert.Equal((8, ManyRows), (solve.ExitCode(), ItemsIn(solve.Output, "rows")));
        Assert.StartsWith($"fbpo: {AnswerFile}: The file cannot be written.", solve.Errors, StringComparison.Ordinal);
        Assert.Equal(["ones.txt"], Directory.GetFiles(Folder).Select(Path.GetFileName));
    }

    [Theory]
    [InlineData("submatrix")]
    [InlineData("cutnorm")]
    [InlineData("biclique")]
    [InlineData("factorize --rank 1")]
    public void When_the_file_fails_the_whole_answer_is_printed(string command)
    {
        string[] solve = [.. command.Split(' '), SaveOnes(150)];
        Assert.Contains("and 50 more", Run(solve).Output);

        Outcome outcome = RunLosingFolder([.. solve, "--output", PathOf("doomed/answer.csv"), "--plot", PathOf("plot.svg")]);

        Assert.Equal((8, true), (outcome.Code, File.Exists(PathOf("plot.svg"))));
        Assert.Contains($": {string.Join(", ", Enumerable.Range(1, 150))}\n", outcome.Output);
        Assert.Contains("answer.csv", outcome.Error);
    }

    [Fact]
    public void The_whole_answer_has_every_digit()
    {
        string table = Save("t.txt", $"0.{new string('1', 60)} 1\n");
        string[] doomed = ["--output", PathOf("doomed/answer.json")];

        Assert.Contains($"1.{new string('1', 60)}\n", RunLosingFolder(["submatrix", table, .. doomed]).Output);
        string direction = Json("l1pca", table).GetProperty("direction")[0].GetRawText();
        Assert.Contains(direction, RunLosingFolder(["l1pca", table, .. doomed]).Output);
    }

    [Fact]
    public void A_plot_that_fails_costs_nothing_else()
    {
        string plot = PathOf("doomed/plot.svg");

        Outcome outcome = RunLosingFolder("submatrix", SaveOnes(3), "--json", "--output", AnswerFile, "--plot", plot);

        Assert.Equal((32, 3), (outcome.Code, ItemsIn(outcome.Output, "rows")));
        Assert.Equal(outcome.Output, File.ReadAllText(AnswerFile));
    }

    [LinuxTheory]
    [InlineData("answer.json", 16)]
    [InlineData("doomed/answer.json", 16 + 8)]
    public void A_last_save_that_fails_costs_nothing_else_and_failures_add_up(string answer, int code)
    {
        string folder = Directory.CreateDirectory(PathOf("doomed")).FullName, state = Path.Combine(folder, "state");
        ToolProcess solve = Start([.. Endless(state), "--output", PathOf(answer)]);
        solve.WaitUntil(() => File.Exists(state));

        Directory.Move(folder, PathOf("gone"));
        solve.WaitFor("The checkpoint was not saved");
        solve.Signal("TERM");

        Assert.Equal((code, 70), (solve.ExitCode(), ItemsIn(solve.Output, "party1")));
        Assert.Equal(code == 16, File.Exists(PathOf(answer)));
    }

    private static int ItemsIn(string answer, string block) =>
        JsonDocument.Parse(answer).RootElement.GetProperty("assignment").GetProperty(block).GetArrayLength();

    // The folder is there when the options are checked, and gone when the solve starts.
    private Outcome RunLosingFolder(params string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateDirectory(PathOf("doomed"));
        using StringWriter output = new() { NewLine = "\n" }, error = new();
        var terminal = new Terminal
        {
            OpenInput = () => Stream.Null,
            Output = output,
            Error = error,
            CatchSignals = () =>
            {
                folder.Delete();
                return default;
            },
        };
        return new Outcome(Tool.Run(arguments, terminal), output.ToString(), error.ToString());
    }

    private sealed class BlockedWriter(ManualResetEventSlim release) : StringWriter
    {
        // Only a hang lasts this long.
        public override void Flush() => Assert.True(release.Wait(TimeSpan.FromMinutes(2)));
    }
}
