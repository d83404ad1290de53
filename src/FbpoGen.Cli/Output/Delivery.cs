namespace FbpoGen.Cli.Output;

/// <summary>Takes an answer to each of its destinations. One that fails or blocks does not keep it from the others.</summary>
/// <param name="terminal">Gets the answer, and a note of each failure.</param>
/// <param name="isJson">Whether the answer is printed as JSON.</param>
/// <param name="terminate">Once this is set, standard output is not waited for without end.</param>
internal sealed class Delivery(Terminal terminal, bool isJson, CancellationToken terminate)
{
    private static readonly TimeSpan HeadStart = TimeSpan.FromSeconds(1), PatienceAtEnd = TimeSpan.FromSeconds(5);

    private ExitCode _failures;

    /// <param name="answer">The answer.</param>
    /// <param name="save">Writes it to a file, if one was asked for.</param>
    public ExitCode Send(Answer answer, Action<Answer>? save)
    {
        // The solve's progress has said why already.
        _failures = answer.CheckpointError is null ? ExitCode.Answered : ExitCode.CheckpointFailed;

        // The file is first, since a pipe can block, and since what is printed depends on whether the file holds the rest.
        bool isSaved = save is not null && Attempt(ExitCode.OutputFileFailed, () => save(answer));
        bool printsWhole = save is not null && !isSaved;

        // Both streams may be one terminal, where the progress line must be gone before the answer starts.
        terminal.Error.Flush();
        Task printing = Task.Factory.StartNew(
            () => Print(answer, terminal.Output, printsWhole),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        if (answer.Draw is { } draw)
        {
            // Drawing runs native code, and a crash there should find the answer printed.
            Task.WaitAny([printing], HeadStart);
            Attempt(ExitCode.PlotFailed, draw);
        }

        bool isPrinted = Attempt(ExitCode.StandardOutputFailed, () => Finish(printing));
        if (!isSaved && !isPrinted)
        {
            terminal.Note("The answer follows here instead.");
            Print(answer, terminal.Error, isWhole: true);
        }

        return _failures;
    }

    private void Print(Answer answer, TextWriter writer, bool isWhole)
    {
        if (isJson)
            JsonAnswer.Write(answer, writer);
        else if (isWhole)
            TextAnswer.WriteWhole(answer, writer);
        else
            TextAnswer.Write(answer, writer);
        writer.Flush();
    }

    // A slow reader such as a pager may take as long as it likes, until the process is told to end.
    private void Finish(Task printing)
    {
        WaitHandle.WaitAny([((IAsyncResult)printing).AsyncWaitHandle, terminate.WaitHandle]);
        if (Task.WaitAny([printing], PatienceAtEnd) < 0)
            throw new IOException("Standard output cannot be written. Nothing is reading it.");
        printing.GetAwaiter().GetResult();
    }

    // False after an error, of whatever kind: none is worth the other destinations.
    private bool Attempt(ExitCode failure, Action deliver)
    {
        try
        {
            deliver();
            return true;
        }
        catch (Exception error)
        {
            _failures |= failure;
            terminal.Note(error is IOException or InputException ? error.Message : Explain(failure, error.GetBaseException()));
            return false;
        }
    }

    private static string Explain(ExitCode failure, Exception cause) =>
        $"{(failure == ExitCode.PlotFailed ? "The plot cannot be drawn." : "The answer cannot be written.")} {cause.Message}";
}
