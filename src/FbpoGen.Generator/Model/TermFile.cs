namespace FbpoGen.Generator.Model;

/// <summary>
/// The copies of the terms in one partial declaration, with the directives under which their code binds as it does there.
/// </summary>
/// <param name="Namespaces">The file itself, then each namespace declaration around the type.</param>
internal sealed record TermFile(TypeScope Scope, int Part, EquatableArray<NamespaceScope> Namespaces, EquatableArray<TermCopy> Terms);

/// <param name="Name">Null for the file itself.</param>
internal sealed record NamespaceScope(string? Name, EquatableArray<string> Directives);

/// <summary>A method that runs a term's selectors and constants once, and adds the term's products to the problem.</summary>
internal sealed record TermCopy(
    string Name, string Header, EquatableArray<string> Parameters, EquatableArray<CopiedCode> Steps, EquatableArray<string> Products);

/// <summary>A statement around a piece of the user's code.</summary>
/// <param name="Span">The span and file of the original, for a #line directive. Null when a directive cannot express them.</param>
internal sealed record CopiedCode(string Before, string Code, string After, (string Range, string File)? Span);
