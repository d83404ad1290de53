using FbpoGen.Modeling;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Cli.Output;

/// <summary>What a solving command found, before it is put in any one form.</summary>
internal sealed record Answer
{
    /// <summary>Why there is no valid selection. When this is set, nothing else is.</summary>
    public string? Reason { get; init; }

    public Rational Value { get; init; } = Rational.Zero;

    public Rational Bound { get; init; } = Rational.Zero;

    public StopReason StopReason { get; init; }

    public SolveMethod Method { get; init; }

    public double Seconds { get; init; }

    /// <inheritdoc cref="SolveStatistics.CheckpointError"/>
    public string? CheckpointError { get; init; }

    /// <summary>What the value is, in the command's own words.</summary>
    public string ValueName { get; init; } = "Value";

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>Lists of numbers that go with the choices, such as a direction.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>The sign vectors of an arrangement's cells, when they were asked for.</summary>
    public IReadOnlyList<string>? Cells { get; init; }

    /// <summary>Draws the plot that was asked for.</summary>
    public Action? Draw { get; init; }

    /// <summary>Looks for a note on how to do better. That can take a while, so it comes after the answer.</summary>
    public Func<string?>? FindAdvice { get; init; }

    public string Status => Reason is not null ? "infeasible" : Value == Bound ? "optimal" : "feasible";

    public double Gap => Exact.RelativeGap(Value, Bound);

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
        Choices = [.. result.Outcome.Chosen.Select((chosen, j) => new Choice(blockOf(j), chosen, firstNumber))],
    };
}

/// <summary>
/// The chosen items of one block. Without labels, items go by number, counting from <paramref name="FirstNumber"/>.
/// </summary>
internal sealed record Choice(Block Block, ulong[] Chosen, int FirstNumber)
{
    public string LabelOf(int index) => Block.Labels?[index] ?? $"{index + FirstNumber}";

    public string ValueOf(int index) => Bits.Get(Chosen, index) ? "1" : Block.Domain == Domain.Spin ? "-1" : "0";

    public IEnumerable<string> ChosenLabels() => Bits.ToIndices(Chosen).Select(LabelOf);
}

internal sealed record Series(string Name, IReadOnlyList<string> Labels, IReadOnlyList<double> Values);
