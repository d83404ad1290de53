using System.CommandLine;
using System.Diagnostics;
using FbpoGen.Cli.Output;
using FbpoGen.Formats;
using FbpoGen.Scheduling;

namespace FbpoGen.Cli.Commands;

/// <summary>A solve whose input has been read, so that the clock and Ctrl-C apply to the solve alone.</summary>
internal delegate Answer Job(SolveOptions options, CancellationToken cancellationToken);

/// <summary>What the solving commands share: their options, progress, Ctrl-C, and the forms of their answer.</summary>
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

    public sealed override void Run(ParseResult arguments, Terminal terminal)
    {
        SolveOptions options = _flags.Read(arguments);
        options = _longSolve?.AddTo(options, arguments) ?? options;
        string? path = arguments.GetValue(_output);
        Action<Answer, TextWriter>? save = path is null ? null : WriterFor(path);
        Job job = Prepare(arguments, terminal);
        if (path is not null && terminal.HasOpened(path) && !MayReplace(arguments, path))
            throw new InputException($"{path}: The answer would replace the input. Give --output another name.");
        if (path is not null && options.CheckpointPath is { } checkpoint && AtomicFile.IsSame(checkpoint, path))
            throw new InputException($"{path}: The answer would replace the checkpoint. Give --output another name.");
        Answer answer = Solve(job, options with { Cluster = _longSolve?.Connect(arguments, terminal) }, terminal);

        // The answer is shown first, so that a file that cannot be written does not lose it.
        if (arguments.GetValue(_json))
            JsonAnswer.Write(answer, terminal.Output);
        else
            TextAnswer.Write(answer, terminal.Output);
        terminal.Output.Flush();
        if (save is not null)
            OutputFile.WriteText(path!, writer => save(answer, writer));
        answer.Draw?.Invoke();
        if (answer.FindAdvice?.Invoke() is { } advice)
            terminal.Note(advice);
        if (answer.CheckpointError is { } error)
            throw new IOException(error);
    }

    /// <summary>Reads and checks the input.</summary>
    protected abstract Job Prepare(ParseResult arguments, Terminal terminal);

    /// <summary>Whether the answer may be written over a file that was read.</summary>
    protected virtual bool MayReplace(ParseResult arguments, string path) => false;

    private static Answer Solve(Job job, SolveOptions options, Terminal terminal)
    {
        using var progress = new ProgressLine(terminal);
        using var stop = new CancellationTokenSource();
        using IDisposable? interrupt = terminal.OnInterrupt(stop);
        long start = Stopwatch.GetTimestamp();
        try
        {
            Answer answer = job(options with { Progress = progress }, stop.Token);
            return answer with { Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
        }
        catch (InfeasibleException error)
        {
            return new Answer { Reason = error.Message };
        }
        finally
        {
            (options.Cluster as IAsyncDisposable)?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    private Action<Answer, TextWriter> WriterFor(string path)
    {
        OutputFile.CheckPlace(path);
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => JsonAnswer.Write,
            ".CSV" => CsvAnswer.Write,
            _ => throw _output.Refusal("a name that ends in .json or .csv", path),
        };
    }
}
