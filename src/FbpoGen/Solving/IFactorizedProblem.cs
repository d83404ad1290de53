namespace FbpoGen;

/// <summary>
/// What every problem class implements, and every request that is made from one. A service can depend on this, and a test can
/// pass a fake that returns <c>Solution.Fake(...)</c>.
/// </summary>
/// <typeparam name="TSolution">The problem's nested <c>Solution</c>.</typeparam>
public interface IFactorizedProblem<TSolution>
    where TSolution : SolveResult
{
    /// <summary>Finds the optimum. A time limit or a cancellation returns the best so far, with a proved bound.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    TSolution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default);

    /// <summary>Solves off the calling thread. A cancellation completes the task with the best so far.</summary>
    /// <exception cref="InfeasibleException">No selection meets a block's limits.</exception>
    Task<TSolution> SolveAsync(SolveOptions? options = null, CancellationToken cancellationToken = default);
}
