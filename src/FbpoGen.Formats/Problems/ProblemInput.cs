using FbpoGen.Applications;
using FbpoGen.Formats.Polynomials;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats.Problems;

/// <summary>What a problem file of any format holds: a factorized problem, or else an explicit polynomial.</summary>
/// <param name="Problem">The problem, when the file is factorized.</param>
/// <param name="Polynomial">The polynomial, when it is explicit.</param>
/// <param name="FirstNumber">The number that the format gives its first variable.</param>
internal sealed record ProblemInput(Problem? Problem, Polynomial? Polynomial, int FirstNumber = 0)
{
    public IReadOnlyList<Block> Blocks => Problem?.Blocks ?? [Polynomial!.Variables];

    public static ProblemInput Read(InputFile file, string? format, Sense? sense) => (format ?? file.Extension) switch
    {
        "qubo" => new(null, EdgeListReader.ReadQubo(file, sense)),
        "sparse" => new(null, EdgeListReader.ReadSparse(file, sense), FirstNumber: 1),
        "opb" => new(null, OpbReader.Read(file, sense)),
        "pip" => new(null, PipReader.Read(file, sense)),
        string other when other == "json" || file.Text.Span.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'/', ..] =>
            new(ProblemReader.Read(file, sense), null),
        _ => throw file.Error(
            "This is not a JSON problem file, and its name does not end in .qubo, .sparse, .opb or .pip. "
                + "Name its format with --format. "
            + "For a table or a graph, see the other commands in 'fbpo --help'."),
    };

    public Solution Solve(Assignment? start, SolveOptions options, CancellationToken cancellationToken) =>
        Problem is null ? Polynomial!.SolveFrom(start, options, cancellationToken)
        : start is null ? Problem.Solve(options, cancellationToken)
        : Problem.SolveFrom(start, options, cancellationToken);

    public SolvePlan Explain(SolveOptions options) => Problem?.Explain(options) ?? Polynomial!.Explain(options);

    public Rational Evaluate(Assignment assignment) => Problem?.Evaluate(assignment) ?? Polynomial!.Evaluate(assignment);

    public string? FindViolation(Assignment assignment) =>
        Problem is null
            ? Polynomial!.Limits.FindViolation(assignment.BitsOf(Polynomial.Variables))
            : Problem.FindViolation(assignment);

    /// <summary>Writes the format that a file name's ending stands for, and returns a note for the user, or null.</summary>
    public string? Write(string format, TextWriter output)
    {
        if (format is "opb" or "qubo")
        {
            Polynomial expanded = Polynomial ?? Polynomial.Expand(Problem!);
            return format == "opb" ? ExpandedWriter.WriteOpb(expanded, output) : ExpandedWriter.WriteQubo(expanded, output);
        }

        if (format == "json")
            ProblemWriter.Write(Problem ?? Polynomial!.ToProblem(), output);
        else if (Problem is not null)
            new PipWriter(output).Write(Problem);
        else
            new PipWriter(output).Write(Polynomial!);
        return null;
    }
}
