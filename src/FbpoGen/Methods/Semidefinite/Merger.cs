namespace FbpoGen.Methods.Semidefinite;

/// <summary>A spin times a sign.</summary>
internal readonly record struct Literal(int Spin, int Sign);

/// <summary>A branch: one spin equals an earlier one times a sign. It goes, and the spins after it move up.</summary>
internal readonly record struct Merger(int Kept, int Gone, int Sign)
{
    public Literal Apply(Literal literal) =>
        literal.Spin == Gone ? new(Kept, Sign * literal.Sign)
        : literal.Spin > Gone ? literal with { Spin = literal.Spin - 1 }
        : literal;
}
