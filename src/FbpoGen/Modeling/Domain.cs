namespace FbpoGen.Modeling;

/// <summary>The two values that a block's variables take.</summary>
public enum Domain
{
    /// <summary>1 when chosen, and 0 otherwise.</summary>
    Binary,

    /// <summary>+1 when chosen, and −1 otherwise.</summary>
    Spin,
}
