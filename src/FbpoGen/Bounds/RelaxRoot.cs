using System.Numerics;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Scheduling;

namespace FbpoGen.Bounds;

/// <summary>
/// The relaxation's bound on a whole part. A search leaves its root as soon as it has a good region. This goes on with ever smaller
/// barriers, and so comes close to the best that any multipliers give.
/// </summary>
/// <param name="createModel">Prepares the part. It may throw if it is stopped.</param>
/// <param name="work">The estimated work.</param>
internal sealed class RelaxRoot(Func<StopSignal, RelaxModel> createModel, double work) : IBound
{
    /// <summary>About how many passes it takes.</summary>
    public const int Passes = 80;

    // The barriers are lowered after each round that leaves more than this share of the gap.
    private const double Stalled = 0.98, Sharper = 3, Sharpest = 100;

    private RelaxModel? _model;
    private RelaxNode? _node;
    private double _sharpness = Sharper;

    public double Work => work;

    public void Prove(Candidate best, StopSignal stop, Action<Candidate, BigInteger> report)
    {
        _model ??= createModel(stop);
        _node ??= _model.Root();
        var tightener = new Tightener(_model, stop);
        double threshold = _model.Image.Scale.RoundDown(best.Value + 1);
        while (_sharpness <= Sharpest && !stop.IsSet)
        {
            double gap = _node.Bound - threshold;
            if (!tightener.TryLoad(_node) || (tightener.Free.Count > 0 && !TryTighten(tightener, threshold)))
            {
                report(best, best.Value);
                return;
            }

            // With every item fixed, an optimum that is better than the best can only be that one selection.
            if (_node.Weights is [])
            {
                Candidate? last = tightener.TryLoad(_node) ? tightener.Free.ToCandidate() : null;
                best = best.OrBetter(last);
                report(best, best.Value);
                return;
            }

            if (_model.Image.Scale.ToBound(_node.Bound) is { } bound)
                report(best, BigInteger.Max(bound, best.Value));
            _sharpness *= stop.IsSet || _node.Bound - threshold < Stalled * gap ? 1 : Sharper;
        }
    }

    private bool TryTighten(Tightener tightener, double threshold)
    {
        RelaxNode? tighter = tightener.Tighten(_node!, threshold, _sharpness);
        _node = tighter ?? _node;
        return tighter is not null;
    }
}
