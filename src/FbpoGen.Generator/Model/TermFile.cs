namespace FbpoGen.Generator.Model;

/// <summary>
/// The copies that go into one type, with the directives under which their code binds as the originals do.
/// </summary>
/// <param name="Scope">That type, under the problem's file name.</param>
/// <param name="Namespaces">The file itself, then each namespace declaration around the type.</param>
internal sealed record TermFile(
    TypeScope Scope, int Part, EquatableArray<NamespaceScope> Namespaces, EquatableArray<MethodCopy> Methods);

/// <param name="Name">Null for the file itself.</param>
internal sealed record NamespaceScope(string? Name, EquatableArray<string> Directives);

/// <summary>
/// A generated method that stands for one of the user's: the copy of a term or a helper, or a bridge to a private member.
/// </summary>
/// <param name="Header">All that comes before the parameters.</param>
/// <param name="Constraints">All that comes after them.</param>
internal sealed record MethodCopy(
    string Summary, string Header, EquatableArray<string> Parameters, string Constraints, EquatableArray<CopiedCode> Body);

/// <summary>A copy, with the type and the directives that it needs around it.</summary>
internal sealed record PlacedCopy(TypeScope Scope, EquatableArray<NamespaceScope> Namespaces, MethodCopy Copy);

/// <summary>A line of generated code, around a piece of the user's if there is one.</summary>
/// <param name="Origin">Where that piece stands. Null when there is none, or a #line directive cannot express it.</param>
internal sealed record CopiedCode(string Before, string Code = "", string After = "", CodeOrigin? Origin = null)
{
    /// <summary>How many blocks within the method are around it.</summary>
    public int Depth { get; init; }
}

/// <summary>A place in the user's code, as the compiler reports it.</summary>
/// <param name="Range">The lines and columns, as a #line directive has them.</param>
/// <param name="RelativeTo">The source file, if it is one of its own #line directives that names <paramref name="File"/>.</param>
internal sealed record CodeOrigin(string Range, string File, string? RelativeTo);
