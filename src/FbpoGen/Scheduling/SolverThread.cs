namespace FbpoGen.Scheduling;

/// <summary>Threads whose stacks hold the deepest recursion that a problem can ask for.</summary>
internal static class SolverThread
{
    private const int StackBytes = 16 << 20;

    public static Thread Start(Action action)
    {
        var thread = new Thread(() => action(), StackBytes) { IsBackground = true, Name = "FbpoGen" };
        thread.Start();
        return thread;
    }

    /// <summary>The task is never cancelled, since a solve that is cancelled still has a result.</summary>
    public static Task<T> RunAsync<T>(Func<T> solve)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Start(() =>
        {
            try
            {
                result.SetResult(solve());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        });
        return result.Task;
    }
}
