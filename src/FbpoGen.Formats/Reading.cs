namespace FbpoGen.Formats;

/// <summary>What was read from a file, for its user to check at a glance.</summary>
/// <param name="FileName">The file.</param>
/// <param name="Shape">A table's shape, or that of a graph's adjacency table.</param>
/// <param name="Summary">The shape in words, and what was taken for a header or for labels, or was left out.</param>
internal sealed record Reading(string FileName, IReadOnlyList<int> Shape, string Summary);
