using FbpoGen.Modeling;

namespace FbpoGen.Formats;

/// <summary>What is known about a problem's file. What is null is taken from the file.</summary>
public sealed record ProblemOptions
{
    /// <summary>The format, when the name does not show it.</summary>
    public ProblemFormat? Format { get; init; }

    /// <summary>Replaces the file's own sense.</summary>
    public Sense? Sense { get; init; }

    /// <summary>The values of a COO file's variables, where it does not state them.</summary>
    public Domain? Domain { get; init; }

    /// <summary>How to read a <see cref="ProblemFormat.Matrix"/>.</summary>
    public TableOptions? Table { get; init; }
}

/// <summary>The formats of a problem.</summary>
public enum ProblemFormat
{
    /// <summary>FbpoGen's own problem file.</summary>
    Json,

    /// <summary>qbsolv's QUBO.</summary>
    Qubo,

    /// <summary>One triangle of a symmetric matrix, as in Biq Mac's .sparse and QOBLIB's .qs files.</summary>
    Sparse,

    /// <summary>The pseudo-Boolean competitions' format.</summary>
    Opb,

    /// <summary>Polynomials as SCIP reads them.</summary>
    Pip,

    /// <summary>CPLEX's LP format, with products in brackets.</summary>
    Lp,

    /// <summary>dimod's list of coordinates.</summary>
    Coo,

    /// <summary>A square table Q in any format, for the minimum of xᵀQx.</summary>
    Matrix,
}
