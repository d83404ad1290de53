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

    /// <summary>What the value is, in the command's own words.</summary>
    public string ValueName { get; init; } = "Value";

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    /// <summary>Lists of numbers that go with the choices, such as a direction.</summary>
    public IReadOnlyList<Series> Series { get; init; } = [];

    /// <summary>Draws the plot that was asked for.</summary>
    public Action? Draw { get; init; }

    public string Status => Reason is not null ? "infeasible" : Value == Bound ? "optimal" : "feasible";

    public double Gap => Exact.RelativeGap(Value, Bound);

    public static Answer Of(Solution solution, IEnumerable<Block> blocks) => new()
    {
        Value = solution.ExactValue,
        Bound = solution.ExactBound,
        StopReason = solution.StopReason,
        Method = solution.Statistics.Method,
        Choices = [.. blocks.Select(block => new Choice(block, solution.Assignment.BitsOf(block)))],
    };
}

/// <summary>The chosen items of one block. Without labels, items go by number, counting from <paramref name="FirstNumber"/>.</summary>
internal sealed record Choice(Block Block, ulong[] Chosen, int FirstNumber = 0)
{
    public string LabelOf(int index) => Block.Labels?[index] ?? $"{index + FirstNumber}";

    public string ValueOf(int index) => Bits.Get(Chosen, index) ? "1" : Block.Domain == Domain.Spin ? "-1" : "0";

    public IEnumerable<string> ChosenLabels() => Enumerable.Range(0, Block.Size).Where(k => Bits.Get(Chosen, k)).Select(LabelOf);
}

internal sealed record Series(string Name, IReadOnlyList<string> Labels, IReadOnlyList<double> Values);
