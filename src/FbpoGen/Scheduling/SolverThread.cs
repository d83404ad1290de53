using System.Runtime.ExceptionServices;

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

    /// <summary>
    /// Converts each input, on up to so many threads with the caller's. An exception comes once they have all ended.
    /// </summary>
    public static TOutput[] ConvertAll<TInput, TOutput>(TInput[] inputs, int threads, Converter<TInput, TOutput> convert)
    {
        if (threads <= 1)
            return Array.ConvertAll(inputs, convert);
        var outputs = new TOutput[inputs.Length];
        ExceptionDispatchInfo? failure = null;
        int taken = -1;
        void Work()
        {
            try
            {
                for (int next; failure is null && (next = Interlocked.Increment(ref taken)) < inputs.Length;)
                    outputs[next] = convert(inputs[next]);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var helpers = new Thread[threads - 1];
        for (int k = 0; k < helpers.Length; k++)
            helpers[k] = Start(Work);
        Work();
        foreach (Thread helper in helpers)
            helper.Join();
        failure?.Throw();
        return outputs;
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
