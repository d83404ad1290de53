using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A block of a problem class, with its items.</summary>
/// <param name="Block">Its variables and limits.</param>
/// <param name="Items">The user's items, one for each variable.</param>
/// <param name="Start">The positions that it starts from, or null.</param>
internal sealed record HeldBlock(Block Block, IItemList Items, List<int>? Start);
