using System.Text.Json.Serialization;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen;

/// <summary>How much room a selection leaves in one constraint.</summary>
public sealed record ConstraintSlack
{
    internal ConstraintSlack(string name, Rational slack) => (Name, ExactSlack) = (name, slack);

    /// <summary>The name of the constraint.</summary>
    public string Name { get; }

    /// <summary>The distance from its sum to the nearer end of its range. It is zero when the constraint is tight.</summary>
    [JsonConverter(typeof(RationalJsonConverter))]
    public Rational ExactSlack { get; }

    /// <summary>The nearest double to <see cref="ExactSlack"/>. Infinite when that is out of range.</summary>
    [JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    public double Slack => Exact.ToDouble(ExactSlack);

    // A constraint that has no name in its file goes by its number.
    internal string Label => Name.All(char.IsAsciiDigit) ? $"constraint {Name}" : Name;

    /// <summary>The name and the slack.</summary>
    public override string ToString() => FormattableString.Invariant($"{Label} = {Slack}");
}
