using FbpoGen.Modeling;

namespace FbpoGen.CompilerServices;

/// <summary>A block as one sum reads it: an item that is not chosen counts −1 when the sum is signed, and 0 otherwise.</summary>
internal readonly record struct Axis(Block Block, bool Signed);
