using FbpoGen.Modeling;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// Narrows the rules of an infeasible model down to a few that conflict. It tries to do without ever smaller runs of them, and drops a
/// run only on a proof that the rest still cannot hold. So whenever it ends, what is left is a conflict.
/// </summary>
internal sealed class ConflictSearch
{
    // It may take this long, or this many times what the proof took. One trial may take a share of what is left of that.
    private const double LeastSeconds = 5, PerProof = 5, TrialShare = 0.25;

    // Past a time limit, it still gets this long.
    private const double GraceSeconds = 0.2;

    private readonly IModel _model;
    private readonly SolveOptions _options;
    private readonly CancellationToken _cancellationToken;
    private readonly StopSignal _stop;
    private readonly TimeSpan _allowance;
    private readonly Rule[] _rules;
    private readonly bool[] _isDropped;

    private ConflictSearch(IModel model, SolveOptions options, TimeSpan allowance, CancellationToken cancellationToken)
    {
        (_model, _allowance, _cancellationToken) = (model, allowance, cancellationToken);
        (_options, _stop) = (new SolveOptions { Threads = options.Threads }, new StopSignal(allowance, cancellationToken));
        _rules =
        [
            .. model.Constraints.Select((_, index) => new Rule(RuleKind.Constraint, Block: -1, index)),
            .. model.Blocks.SelectMany(RulesOf),
        ];
        _isDropped = new bool[_rules.Length];
    }

    /// <summary>The same error, with a conflict.</summary>
    /// <param name="model">The model.</param>
    /// <param name="error">What its solve threw.</param>
    /// <param name="options">That solve's options.</param>
    /// <param name="spent">The time that it took.</param>
    /// <param name="cancellationToken">Leaves a larger conflict.</param>
    public static InfeasibleException Explain(
        IModel model, InfeasibleException error, SolveOptions options, TimeSpan spent, CancellationToken cancellationToken)
    {
        double left = Math.Max(GraceSeconds, (options.TimeLimit - spent)?.TotalSeconds ?? double.PositiveInfinity);
        double seconds = Math.Min(left, Math.Max(LeastSeconds, PerProof * spent.TotalSeconds));
        var search = new ConflictSearch(model, options, TimeSpan.FromSeconds(seconds), cancellationToken);
        search.Narrow(0, search._rules.Length, mayAllGo: false);
        return error.With([.. search.Kept().Select(search.Describe).Distinct()]);
    }

    private static IEnumerable<Rule> RulesOf(Block block, int number) =>
    [
        .. block.Limits.Select((_, index) => new Rule(RuleKind.Limit, number, index)),
        .. block.Required.Distinct().Select(item => new Rule(RuleKind.Required, number, item)),
        .. block.Forbidden.Distinct().Select(item => new Rule(RuleKind.Forbidden, number, item)),
    ];

    private static string TextOf(CountLimit limit)
    {
        string?[] ends = [limit.AtLeast > 0 ? $"at least {limit.AtLeast}" : null, limit.AtMost is { } most ? $"at most {most}" : null];
        string count = limit.AtLeast == limit.AtMost ? $"exactly {limit.AtLeast}" : string.Join(" and ", ends.OfType<string>());
        return limit.Text ?? (limit.Groups is null ? count : $"{count} in each group");
    }

    private IEnumerable<Rule> Kept() => _rules.Where((_, index) => !_isDropped[index]);

    // Returns whether all the rules of the run have gone.
    private bool Narrow(int first, int count, bool mayAllGo)
    {
        if (_stop.IsSet)
            return false;
        if (mayAllGo)
        {
            Array.Fill(_isDropped, true, first, count);
            if (IsInfeasible())
                return true;
            Array.Fill(_isDropped, false, first, count);
        }

        // If the first half can go, it is the second that is needed.
        if (count > 1)
            Narrow(first + count / 2, count - count / 2, mayAllGo: !Narrow(first, count / 2, mayAllGo: true));
        return false;
    }

    private bool IsInfeasible()
    {
        ILookup<(RuleKind, int), int> kept = Kept().ToLookup(rule => (rule.Kind, rule.Block), rule => rule.Index);
        Block[] blocks =
        [
            .. _model.Blocks.Select((block, j) => block.With(
                [.. kept[(RuleKind.Limit, j)].Select(index => block.Limits[index])], [.. kept[(RuleKind.Required, j)]],
                [.. kept[(RuleKind.Forbidden, j)]])),
        ];
        IModel trial = _model.WithRulesOnly(blocks, kept[(RuleKind.Constraint, -1)].Select(index => _model.Constraints[index]));
        try
        {
            var stop = new StopSignal(TrialShare * (_allowance - _stop.Elapsed), _cancellationToken);
            SingleSolve.Run(trial, start: null, chain: null, _options, stop);
            return false;
        }
        catch (Exception error) when (error is InfeasibleException or NoSolutionFoundException)
        {
            return error is InfeasibleException;
        }
    }

    private ConflictingRule Describe(Rule rule)
    {
        if (rule.Kind == RuleKind.Constraint)
            return new ConflictingRule(
                rule.Kind, block: null, _model.Constraints[rule.Index].Name, _model.Constraints[rule.Index].Phrase);
        Block block = _model.Blocks[rule.Block];
        if (rule.Kind == RuleKind.Limit)
        {
            string text = TextOf(block.Limits[rule.Index]);
            return new ConflictingRule(rule.Kind, block.Name, text, $"the limit on '{block.Name}' ({text})");
        }

        string demand = rule.Kind == RuleKind.Required ? "the requirement of" : "the ban on";
        string phrase = $"{demand} {Violations.Describe(block, rule.Index)} in '{block.Name}'";
        return new ConflictingRule(rule.Kind, block.Name, Violations.NameOf(block, rule.Index) ?? $"{rule.Index}", phrase);
    }

    // The index is that of a constraint, of one of a block's limits, or of an item.
    private readonly record struct Rule(RuleKind Kind, int Block, int Index);
}
