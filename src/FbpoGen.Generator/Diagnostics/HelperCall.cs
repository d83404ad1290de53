using Microsoft.CodeAnalysis;

namespace FbpoGen.Generator.Diagnostics;

/// <summary>A call that a term makes into a helper, which a diagnostic inside that helper names.</summary>
/// <param name="Helper">The helper's declaration.</param>
/// <param name="Outer">The call that this one is made within, or null when the term itself makes it.</param>
internal sealed record HelperCall(string Term, SyntaxNode Site, SyntaxNode Helper, HelperCall? Outer);
