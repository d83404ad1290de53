namespace FbpoGen.Methods.Picking;

/// <summary>
/// The other blocks, as Pick sees them: F(v), their best value when the picked block's forms are v. It is a maximum of convex
/// functions, so it is convex. One instance serves one thread.
/// </summary>
internal interface IRest
{
    /// <summary>
    /// Bounds F from above, on the image's scale: at some picks, and at those plus each candidate taken so many times. The bounds
    /// mean nothing after a stop, or once the task has passed its limit.
    /// </summary>
    /// <param name="picks">The picks.</param>
    /// <param name="candidates">The candidates.</param>
    /// <param name="times">How often each is taken.</param>
    /// <param name="bounds">Receives a bound for each candidate.</param>
    /// <param name="incumbent">Is charged the work.</param>
    /// <returns>The bound at the picks alone.</returns>
    double Bound(ulong[] picks, ReadOnlySpan<int> candidates, int times, Span<double> bounds, Incumbent incumbent);

    /// <summary>Offers the best candidate that has just these picks, unless it is below the target. False if it gives up.</summary>
    bool TrySettle(ulong[] picks, Incumbent incumbent);
}
