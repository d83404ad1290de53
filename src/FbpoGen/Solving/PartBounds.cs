using System.Numerics;
using FbpoGen.Bounds;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// The bounds on one part that do not come from its method. Each is worked out once, when the search would dwarf it.
/// </summary>
internal sealed class PartBounds(BigInteger interval, Func<IEnumerable<IBound>> list)
{
    private List<IBound>? _waiting;

    /// <summary>The least of them so far.</summary>
    public BigInteger Least { get; private set; } = interval;

    /// <summary>
    /// Works out those that are expected to take at most so much work, the cheapest first, until one leaves no more to find.
    /// </summary>
    /// <param name="work">The most work for each.</param>
    /// <param name="best">The best candidate so far.</param>
    /// <param name="goal">Says what is worth finding.</param>
    /// <param name="stop">Cuts the work short.</param>
    /// <param name="observe">Called after each step, with the best candidate then.</param>
    public void Prove(double work, Candidate best, Goal goal, StopSignal stop, Action<Candidate> observe)
    {
        void Take(Candidate found, BigInteger bound)
        {
            (best, Least) = (found, BigInteger.Min(Least, bound));
            observe(found);
        }

        _waiting ??= [.. list().OrderBy(bound => bound.Work)];
        try
        {
            while (_waiting is [var next, ..] && next.Work <= work && Least >= goal.Target(best.Value))
            {
                stop.ThrowIfSet();
                next.Prove(best, stop, Take);
                stop.ThrowIfSet();
                _waiting.RemoveAt(0);
            }
        }
        catch (OperationCanceledException) when (stop.IsSet)
        {
            // The bound that was cut short is still waiting.
        }
    }
}
