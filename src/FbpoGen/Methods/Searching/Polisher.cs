using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Heuristics;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Turns a witness into an incumbent, by alternating best responses on the levels' own zonotopes. It only proposes, so it needs no
/// error bounds.
/// </summary>
internal sealed class Polisher(Workspace workspace)
{
    private const int MostRounds = 200;

    private readonly Level[] _levels = workspace.Levels;
    private readonly double[][] _factors = Array.ConvertAll(workspace.Levels, level => (double[])level.Response.Clone());
    private readonly double[][] _gradients = Array.ConvertAll(workspace.Levels, level => new double[level.Gradient.Length]);
    private readonly double[][] _vertices = Array.ConvertAll(workspace.Levels, level => new double[level.Gradient.Length]);
    private readonly ulong[][] _selections = Array.ConvertAll(workspace.Levels, level => new ulong[level.Selection.Length]);
    private readonly double[] _weights = new double[workspace.Model.Coefficients.Length];

    // The highest estimate that has turned out not to be an improvement.
    private double _futile;

    public void Reset() => _futile = double.NegativeInfinity;

    /// <summary>Climbs from a level's witness, if that looks better than the incumbent. Returns whether the incumbent rose.</summary>
    public bool Improve(Level level)
    {
        double estimate = level.WitnessValue;
        if (!IsPromising(estimate))
            return false;
        foreach (Level other in _levels)
        {
            for (int t = 0; t < _weights.Length; t++)
                _factors[other.Depth][t] = other.Depth < level.Depth ? other.Factors[t].Middle : other.Response[t];
        }

        if (TryClimb())
            return true;
        _futile = Math.Max(_futile, estimate);
        return false;
    }

    private bool IsPromising(double estimate) => Climb.Rises(estimate, Math.Max(workspace.IncumbentEstimate, _futile));

    private bool TryClimb()
    {
        double value = Climb.InRounds(MostRounds, Round, () => !workspace.IsHalted);
        if (!IsPromising(value))
            return false;
        foreach (Level level in _levels)
            level.Zonotope.Select(_gradients[level.Depth], _selections[level.Depth]);
        return workspace.Offer(_selections);
    }

    private double Round()
    {
        double value = 0;
        foreach (Level level in _levels)
            value = Respond(level);
        return value;
    }

    private double Respond(Level level)
    {
        for (int t = 0; t < _weights.Length; t++)
        {
            double weight = workspace.Model.Coefficients[t].Middle;
            for (int depth = 0; depth < _factors.Length; depth++)
                weight *= depth == level.Depth ? 1 : _factors[depth][t];
            _weights[t] = weight;
        }

        return level.Image.Factors.EstimateGradient<LoopingKernel>(_weights, _gradients[level.Depth]) + Move(level);
    }

    private double Move(Level level)
    {
        workspace.Meter.Spend(level.Zonotope.Cost + (long)_weights.Length * (_levels.Length + 2 * level.Gradient.Length));
        double support = level.Zonotope.Support(_gradients[level.Depth], 0, _vertices[level.Depth]).Middle;
        level.Image.Factors.Estimate<LoopingKernel>(_vertices[level.Depth], _factors[level.Depth]);
        return support;
    }
}
