namespace FbpoGen.Arrangements;

/// <summary>Receives an arrangement's cells. Returning false from either method ends the visit.</summary>
internal interface ICellVisitor
{
    /// <summary>Bit k is set when normal k is positive on the cell. The span is valid only during the call.</summary>
    bool Visit(ReadOnlySpan<ulong> positive);

    /// <summary>Asked about every millisecond or more often, also while no cells turn up.</summary>
    bool KeepGoing();
}
