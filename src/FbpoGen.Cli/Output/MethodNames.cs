namespace FbpoGen.Cli.Output;

/// <summary>The methods as the tool spells them. Enum.ToString would add to its start-up time.</summary>
internal static class MethodNames
{
    /// <summary>In the order of <see cref="SolveMethod"/>, with bars between them.</summary>
    public const string Choices = "auto|search|enumerate|branch|exhaustive|relax|pick|linearize|semidefinite|intersect";

    public static string Of(SolveMethod method) => Choices.Split('|')[(int)method];

    public static SolveMethod Parse(string name) => (SolveMethod)Array.IndexOf(Choices.Split('|'), name);
}
