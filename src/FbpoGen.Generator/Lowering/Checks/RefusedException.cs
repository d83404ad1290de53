using System.Diagnostics.CodeAnalysis;

namespace FbpoGen.Generator.Lowering;

/// <summary>Ends the reading of a term once its error has been reported, so that one mistake gives one message.</summary>
[SuppressMessage("Design", "CA1064", Justification = "It never leaves the generator.")]
internal sealed class RefusedException : Exception;
