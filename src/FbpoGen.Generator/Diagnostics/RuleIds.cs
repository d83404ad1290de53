namespace FbpoGen.Generator.Diagnostics;

/// <summary>What the analyzer and the code fixes must agree on. Both assemblies compile this file.</summary>
internal static class RuleIds
{
    public const string IntegerDivision = "FBPO005";
    public const string WeightedBudget = "FBPO011";
    public const string NotPartial = "FBPO013";
    public const string UnknownBlock = "FBPO017";
    public const string ParameterType = "FBPO018";
    public const string UnusedSelection = "FBPO025";

    /// <summary>The diagnostic property that holds the text to write instead. It is absent when no one text is right.</summary>
    public const string Replacement = "Replacement";

    /// <summary>The replacements for a budget: which way its condition goes for the selections that are to stay.</summary>
    public const string KeepTrue = "true", KeepFalse = "false";
}
