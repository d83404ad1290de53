using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Output;

/// <summary>What a solving command found, before it is put in any one form.</summary>
internal sealed record Answer
{
    /// <summary>Why there is no valid selection. When this is set, there is no value and no choice.</summary>
    public string? Reason { get; init; }

    /// <summary>The rules that cannot all hold, where that is the reason.</summary>
    public IReadOnlyList<ConflictingRule> Conflict { get; init; } = [];

    /// <summary>Whether the reason is only that the solve was stopped first.</summary>
    public bool IsUnknown { get; init; }

    public Rational Value { get; init; } = Rational.Zero;

    public Rational Bound { get; init; } = Rational.Zero;

    public StopReason StopReason { get; init; }

    public SolveMethod Method { get; init; }

    public double Seconds { get; init; }

    /// <inheritdoc cref="SolveStatistics.CheckpointError"/>
    public string? CheckpointError { get; init; }

    /// <summary>The value under the scale and the offset in the file's comments, if there are any.</summary>
    public Rational? OriginalValue { get; init; }

    public InputLog Input { get; init; } = new();

    /// <summary>What the value is, in the command's own words.</summary>
    public string ValueName { get; init; } = "Value";

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    public IReadOnlyList<ConstraintSlack> Slacks { get; init; } = [];

    /// <summary>The best few, when they were asked for. The first is this answer.</summary>
    public Ranking? Alternatives { get; init; }

    /// <summary>The best with one more item, when that was asked for.</summary>
    public Contrast? WhyNot { get; init; }

    /// <summary>The answers whose values this one adds up, where there is a series of components.</summary>
    public IReadOnlyList<Answer> Components { get; init; } = [];

    /// <summary>Lists of numbers that go with the choices, such as a direction.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>The sign vectors of an arrangement's cells, when they were asked for.</summary>
    public IReadOnlyList<string>? Cells { get; init; }

    /// <summary>Draws the plot that was asked for.</summary>
    public Action? Draw { get; init; }

    /// <summary>Looks for a note on how to do better. That can take a while, so it comes after the answer.</summary>
    public Func<string?>? FindAdvice { get; init; }

    public string Status => this switch
    {
        { IsUnknown: true } => "unknown",
        { Reason: not null } => "infeasible",
        _ when Value == Bound => "optimal",
        _ => "feasible",
    };

    public double Gap => Exact.RelativeGap(Value, Bound);

    public static Answer Of(InfeasibleException error) => new() { Reason = error.Message, Conflict = error.Conflict };

    public static Answer Of(NoSolutionFoundException error) =>
        new() { Reason = error.Message, IsUnknown = true, StopReason = error.StopReason, CheckpointError = error.CheckpointError };

    /// <param name="result">What the solve returned.</param>
    /// <param name="valueName">What its value is.</param>
    /// <param name="blockOf">Describes each of the result's selections in turn.</param>
    /// <param name="firstNumber">The number of the first item, where there are no labels.</param>
    public static Answer Of(SolveResult result, string valueName, Func<int, Block> blockOf, int firstNumber) => new()
    {
        Value = result.ExactValue,
        Bound = result.ExactBound,
        StopReason = result.StopReason,
        Method = result.Statistics.Method,
        CheckpointError = result.Statistics.CheckpointError,
        ValueName = valueName,
        Slacks = (result as Solution)?.Slacks ?? [],
        Choices = [.. result.Outcome.Chosen.Select((chosen, j) => new Choice(blockOf(j), chosen, firstNumber))],
    };
}

/// <summary>
/// The chosen items of one block. Without labels, items go by number, counting from <paramref name="FirstNumber"/>.
/// </summary>
internal sealed record Choice(Block Block, ulong[] Chosen, int FirstNumber)
{
    public string LabelOf(int index) => Block.Labels?[index] ?? $"{index + FirstNumber}";

    public string ValueOf(int index)
    {
        if (Bits.Get(Chosen, index))
            return "1";
        return Block.Domain == Domain.Spin ? "-1" : "0";
    }

    public IEnumerable<string> ChosenLabels() => Bits.ToIndices(Chosen).Select(LabelOf);
}

/// <summary>The best few answers, and whether it is proved that they are all of those.</summary>
internal sealed record Ranking(IReadOnlyList<Answer> Answers, bool IsProved, StopReason StopReason);

/// <summary>The best answer that has some item.</summary>
/// <param name="Item">The item, as the user named it.</param>
/// <param name="Answer">That answer, or why there is none.</param>
/// <param name="Difference">Its value, less the optimum's.</param>
/// <param name="Terms">The same for each term.</param>
internal sealed record Contrast(string Item, Answer Answer, Rational Difference, IReadOnlyList<Rational> Terms);

internal sealed record Series(string Name, IReadOnlyList<string> Labels, IReadOnlyList<double> Values);
