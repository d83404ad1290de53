using System.Numerics;
using FbpoGen.Modeling;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;
using FbpoGen.Solving;
using Rationals;

namespace FbpoGen.Applications.Polynomials;

/// <summary>Solves an explicit polynomial as it stands, one independent part after another. An instance serves one solve.</summary>
internal sealed class ExhaustiveSolver
{
    private const double OutOfReachSeconds = 3600;

    private readonly Polynomial _polynomial;
    private readonly ulong[] _valid;
    private readonly Rational _constant;

    // Times this, the objective less its constant is an integer that is maximized.
    private readonly BigInteger _scale;
    private readonly PartEngine[] _engines;
    private Candidate[] _best = [];
    private BigInteger[] _bounds = [];
    private long _nodes;
    private double _shareDone;

    public ExhaustiveSolver(Polynomial polynomial)
    {
        (_polynomial, _valid) = (polynomial, polynomial.Limits.FindValid());
        _constant = polynomial.Monomials.FirstOrDefault(monomial => monomial.Indices.Length == 0)?.Coefficient ?? Rational.Zero;
        _scale = polynomial.Monomials.Select(monomial => monomial.Coefficient.Denominator).Distinct()
            .Aggregate(BigInteger.One, Exact.Lcm)
            * (polynomial.Sense == Sense.Maximize ? 1 : -1);
        _engines = [.. PolynomialPart.Split(polynomial, _scale).Select(PartEngine.For)];

        double seconds = _engines.Sum(engine => engine.EstimatedSeconds);
        int largest = _engines.Select(engine => engine.Part.Size).Append(0).Max();
        Plan = new SolvePlan
        {
            Method = SolveMethod.Exhaustive,
            EstimatedSeconds = seconds,
            Parts = [.. _engines.Select(engine => new PlannedBlock[]
            {
                new()
                {
                    Name = polynomial.Variables.Name,
                    Size = engine.Part.Size,
                    Rank = engine.Part.Size,
                    Method = SolveMethod.Exhaustive,
                },
            })],
            Warning = seconds <= OutOfReachSeconds ? null
                : $"The polynomial links {largest} variables, and no low-rank form was found. "
                    + (double.IsFinite(seconds) ? "A proof is unlikely to finish: set a time limit. " : "No proof is tried. ")
                    + "A general solver, such as SCIP, may do better.",
        };
    }

    public SolvePlan Plan { get; }

    public Outcome Solve(ulong[]? start, SolveClock clock)
    {
        SolveOptions options = clock.Next();
        var stop = new StopSignal(options.TimeLimit, clock.Token);
        start = start is not null && _polynomial.Limits.FindViolation(start) is null ? start : _valid;
        Checkpoint? checkpoint = Checkpoint.Open(options, WriteProblem);
        _best = Array.ConvertAll(_engines, engine => Restrict(engine.Part, start));
        _best = [.. _best.Select((best, p) => checkpoint?.BestOf(p, best) ?? best)];
        _bounds = Array.ConvertAll(_engines, engine => engine.Part.Bound);
        Report(options, 0);
        for (int p = 0; p < _engines.Length; p++)
            _best[p] = _engines[p].Guess(_best[p], stop);
        for (int p = 0; p < _engines.Length && !stop.IsSet; p++)
        {
            if (double.IsFinite(_engines[p].EstimatedSeconds))
                SolvePart(p, checkpoint, options, stop);
        }

        checkpoint?.Save();
        Report(options, stop.Reason == StopReason.Completed ? 1 : _shareDone);
        ulong[] chosen = Bits.Empty(_polynomial.Variables.Size);
        for (int p = 0; p < _engines.Length; p++)
        {
            foreach (int k in Bits.Members(_best[p].Selections[0]))
                Bits.Set(chosen, _engines[p].Part.Variables[k]);
        }

        (Rational value, Rational bound) = Totals();
        bool isWithinGap = options.RelativeGap > 0 && Exact.RelativeGap(value, bound) <= options.RelativeGap;
        var statistics = new SolveStatistics
        {
            Elapsed = clock.Elapsed,
            Method = SolveMethod.Exhaustive,
            Nodes = _nodes,
            Warning = Plan.Warning,
        };
        return new Outcome([chosen], value, bound, isWithinGap ? StopReason.GapReached : stop.Reason, statistics);
    }

    private static Candidate Restrict(PolynomialPart part, ulong[] whole)
    {
        ulong[] chosen = Bits.Empty(part.Size);
        foreach (int k in Enumerable.Range(0, part.Size).Where(k => Bits.Get(whole, part.Variables[k])))
            Bits.Set(chosen, k);
        return new Candidate(part.Evaluate(chosen), [chosen]);
    }

    private void WriteProblem(BinaryWriter writer)
    {
        writer.WriteRatio(_constant);
        writer.WriteInteger(_scale);
        writer.WriteList(_engines, (to, engine) => Recipe.Write(to, engine.Part));
    }

    // The parts come smallest first, and all the gap goes to the last, when the others' values are known.
    private void SolvePart(int p, Checkpoint? checkpoint, SolveOptions options, StopSignal stop)
    {
        PartEngine engine = _engines[p];
        Goal goal = p < _engines.Length - 1 ? Goal.Optimum
            : new Goal(Exact.FromDouble(options.RelativeGap),
                _constant * _scale + _best[..p].Aggregate(BigInteger.Zero, (sum, best) => sum + best.Value));
        var job = new PartJob(p, engine, engine.EstimatedSeconds, writer => Recipe.Write(writer, engine.Part));
        using var runner = new PartDriver(job, checkpoint, options, stop, options.Progress is null ? null : Observe);
        for (Stage? stage = runner.Begin(_best[p]); stage is not null && _bounds[p] >= goal.Target(_best[p].Value);)
        {
            Stage ended = runner.Run(stage, goal, isBrief: true);
            Absorb(ended);
            if (ended.Open.Count > 0)
                break;
            stage = engine.Advance(ended, _best[p]);
            if (stage is null)
                _bounds[p] = BigInteger.Min(_bounds[p], goal.Target(_best[p].Value) - 1);
        }

        _nodes += runner.Nodes;

        void Absorb(Stage stage)
        {
            if (!stage.IsAuxiliary && stage.Incumbent.Value > _best[p].Value)
                _best[p] = stage.Incumbent;
            _bounds[p] = BigInteger.Min(_bounds[p], engine.Bound(stage, _best[p], TimeSpan.Zero));
        }

        void Observe(Stage stage)
        {
            Absorb(stage);
            double done = _engines.Take(p).Sum(earlier => earlier.EstimatedSeconds)
                + engine.ShareDone(stage) * engine.EstimatedSeconds;
            Report(options, _shareDone = done / Plan.EstimatedSeconds);
        }
    }

    private (Rational Value, Rational Bound) Totals()
    {
        return (Unscale(_best.Select(best => best.Value)), Unscale(_bounds));

        Rational Unscale(IEnumerable<BigInteger> values) =>
            Exact.Reduce(_constant + Exact.Ratio(values.Aggregate(BigInteger.Zero, BigInteger.Add), _scale));
    }

    private void Report(SolveOptions options, double shareDone)
    {
        if (options.Progress is null)
            return;
        (Rational value, Rational bound) = Totals();
        options.Progress.Report(new SolveProgress
        {
            Elapsed = TimeSpan.Zero,
            Value = value,
            Bound = bound,
            ShareDone = shareDone,
            Warning = Plan.Warning,
        });
    }
}
