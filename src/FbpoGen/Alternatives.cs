using System.Collections;

namespace FbpoGen;

/// <summary>
/// The best few solutions, the best first. There is at least one. Each one's bound is on the solution that truly has its place, so one
/// that is <see cref="SolveStatus.Optimal"/> is proved to be the first, the second and so on.
/// </summary>
/// <typeparam name="TSolution">The problem's solution.</typeparam>
public sealed class Alternatives<TSolution> : IReadOnlyList<TSolution>
    where TSolution : SolveResult
{
    private readonly TSolution[] _solutions;
    private readonly StopReason? _cutShort;

    /// <param name="solutions">The solutions.</param>
    /// <param name="cutShort">Why there are fewer than were asked for, unless no more exist.</param>
    internal Alternatives(TSolution[] solutions, StopReason? cutShort) => (_solutions, _cutShort) = (solutions, cutShort);

    /// <summary>
    /// <see cref="SolveStatus.Optimal"/> when each solution is, and there are as many as were asked for or no more exist.
    /// </summary>
    public SolveStatus Status =>
        _cutShort is null && Array.TrueForAll(_solutions, next => next.Status == SolveStatus.Optimal)
            ? SolveStatus.Optimal
            : SolveStatus.Feasible;

    /// <summary>Why the solve returned.</summary>
    public StopReason StopReason
    {
        get
        {
            StopReason[] reasons = [.. _solutions.Select(next => next.StopReason).Where(reason => reason != StopReason.Completed)];
            return _cutShort ?? reasons.OrderBy(reason => reason == StopReason.GapReached).FirstOrDefault(StopReason.Completed);
        }
    }

    /// <inheritdoc/>
    public int Count => _solutions.Length;

    /// <inheritdoc/>
    public TSolution this[int index] => _solutions[index];

    /// <inheritdoc/>
    public IEnumerator<TSolution> GetEnumerator() => _solutions.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>A line for each solution.</summary>
    public override string ToString() => string.Join(Environment.NewLine, _solutions.Select((next, place) => $"{place + 1}. {next}"));

    internal Alternatives<TOther> ConvertAll<TOther>(Converter<TSolution, TOther> convert)
        where TOther : SolveResult => new(Array.ConvertAll(_solutions, convert), _cutShort);
}
