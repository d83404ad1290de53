using System.CommandLine;
using System.Diagnostics;
using FbpoGen.Cli.Output;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Commands;

/// <summary>A solve whose input has been read, so that the clock applies to the solve alone.</summary>
internal delegate Answer Job(SolveOptions options, CancellationToken cancellationToken);

/// <summary>What the solving commands share: their options, progress, signals, and the forms of their answer.</summary>
internal abstract class SolvingCommand : ToolCommand
{
    private readonly SolveFlags _flags;
    private readonly LongSolveFlags? _longSolve;
    private readonly Option<bool> _json;
    private readonly Option<string> _output;

    /// <param name="name">The command's name.</param>
    /// <param name="summary">What it does.</param>
    /// <param name="example">The arguments of an example.</param>
    /// <param name="hasTasks">Whether its work is cut into tasks, which a checkpoint can save and a cluster can share.</param>
    protected SolvingCommand(string name, string summary, string example, bool hasTasks = true)
        : base(name, summary, example)
    {
        _json = AddJsonSwitch();
        _output = AddOption<string>("--output", "FILE", "Also write the answer to a .json or .csv file.");
        _flags = new SolveFlags(this);
        _longSolve = hasTasks ? new LongSolveFlags(this) : null;
    }

    public sealed override ExitCode Run(ParseResult arguments, Terminal terminal)
    {
        SolveOptions options = _flags.Read(arguments);
        options = _longSolve?.AddTo(options, arguments) ?? options;
        string? path = arguments.GetValue(_output);
        Action<Answer>? save = path is null ? null : SaverFor(path);
        Job job = Prepare(arguments, terminal);
        if (path is not null && terminal.HasOpened(path) && !MayReplace(arguments, path))
            throw new InputException($"{path}: The answer would replace the input. Give --output another name.");
        if (path is not null && options.CheckpointPath is { } checkpoint && AtomicFile.IsSame(checkpoint, path))
            throw new InputException($"{path}: The answer would replace the checkpoint. Give --output another name.");

        SolveCluster? cluster = _longSolve?.Connect(arguments, terminal);
        try
        {
            // Until now there was no answer to lose, so a signal simply ended the process.
            StopRequests signals = terminal.CatchSignals();
            Answer answer = Solve(job, options with { Cluster = cluster }, terminal, signals.Stop) with { Input = terminal.Log };
            ExitCode code = new Delivery(terminal, arguments.GetValue(_json), signals.Terminate).Send(answer, save);
            if (!signals.Terminate.IsCancellationRequested)
                Advise(answer, terminal);
            return code;
        }
        finally
        {
            (cluster as IAsyncDisposable)?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    /// <summary>Reads and checks the input.</summary>
    protected abstract Job Prepare(ParseResult arguments, Terminal terminal);

    /// <summary>Whether the answer may be written over a file that was read.</summary>
    protected virtual bool MayReplace(ParseResult arguments, string path) => false;

    private static Answer Solve(Job job, SolveOptions options, Terminal terminal, CancellationToken stop)
    {
        using var progress = new ProgressLine(terminal);
        long start = Stopwatch.GetTimestamp();
        try
        {
            Answer answer = job(options with { Progress = progress, ReportsSelections = false }, stop);
            return answer with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
        }
        catch (InfeasibleException error)
        {
            return Answer.Of(error);
        }
        catch (NoSolutionFoundException error)
        {
            return Answer.Of(error);
        }
    }

    private static void Advise(Answer answer, Terminal terminal)
    {
        try
        {
            if (answer.FindAdvice?.Invoke() is { } advice)
                terminal.Note(advice);
        }
        catch (OutOfMemoryException)
        {
            // The answer is out, and the exit code must say so.
        }
    }

    private Action<Answer> SaverFor(string path)
    {
        OutputFile.CheckPlace(path);
        Action<Answer, TextWriter> write = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => JsonAnswer.Write,
            ".CSV" => CsvAnswer.Write,
            _ => throw _output.Refusal("a name that ends in .json or .csv", path),
        };
        return answer => OutputFile.WriteText(path, writer => write(answer, writer));
    }
}
