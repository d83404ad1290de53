namespace FbpoGen.Generator.Algebra;

/// <summary>A variable of a term's generated copy.</summary>
/// <param name="Depth">How many loops are around its declaration.</param>
internal sealed record Slot(string Type, string Name, int Depth);
