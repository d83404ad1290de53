namespace FbpoGen.Solving;

/// <summary>The problem class that a solve comes from.</summary>
/// <param name="Name">Its name, or null when its generated code gives none.</param>
/// <param name="Started">The timestamp at which it began to read its data.</param>
internal readonly record struct SolveOrigin(string? Name, long Started);
