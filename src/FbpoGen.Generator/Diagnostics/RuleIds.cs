namespace FbpoGen.Generator.Diagnostics;

/// <summary>What the analyzer and the code fixes must agree on. Both assemblies compile this file.</summary>
internal static class RuleIds
{
    public const string IntegerDivision = "FBPO005";
    public const string NotPartial = "FBPO013";
    public const string UnknownBlock = "FBPO017";
    public const string ParameterType = "FBPO018";
    public const string UnusedSelection = "FBPO025";

    /// <summary>The diagnostic property that holds the text to write instead. It is absent when no one text is right.</summary>
    public const string Replacement = "Replacement";
}
