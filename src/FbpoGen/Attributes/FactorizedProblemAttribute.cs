namespace FbpoGen;

/// <summary>
/// Marks a partial type whose <see cref="BlockAttribute">blocks</see> and <see cref="TermAttribute">terms</see> state a
/// problem. The generator gives it <c>Solve</c>, <c>Evaluate</c>, <c>ToProblem</c> and a nested <c>Solution</c>.
/// </summary>
/// <param name="sense">Whether the sum of the terms is maximized or minimized.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class FactorizedProblemAttribute(Sense sense = Sense.Maximize) : Attribute
{
    /// <summary>Whether the sum of the terms is maximized or minimized.</summary>
    public Sense Sense { get; } = sense;
}
