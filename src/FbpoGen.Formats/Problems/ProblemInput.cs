using FbpoGen.Formats.Polynomials;
using FbpoGen.Modeling;

namespace FbpoGen.Formats.Problems;

/// <summary>What a problem file of any format holds.</summary>
/// <param name="Model">A factorized problem, or an explicit polynomial.</param>
/// <param name="FirstNumber">The number that the format gives its first variable.</param>
internal sealed record ProblemInput(IModel Model, int FirstNumber = 0)
{
    public static ProblemInput Read(InputFile file, string? format, Sense? sense) => (format ?? file.Extension) switch
    {
        "qubo" => new(EdgeListReader.ReadQubo(file, sense)),
        "sparse" => new(EdgeListReader.ReadSparse(file, sense), FirstNumber: 1),
        "opb" => new(OpbReader.Read(file, sense)),
        "pip" => new(PipReader.Read(file, sense)),
        string other when other == "json" || file.Text.Span.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'/', ..] =>
            new(ProblemReader.Read(file, sense)),
        _ => throw file.Error(
            "This is not a JSON problem file, and its name does not end in .qubo, .sparse, .opb or .pip. "
            + "Name its format with --format. For a table or a graph, see the other commands in 'fbpo --help'."),
    };

    /// <summary>Writes the format that a file name's ending stands for, and returns a note for the user, or null.</summary>
    public string? Write(string format, TextWriter output)
    {
        if (format is "opb" or "qubo")
        {
            Polynomial expanded = Model as Polynomial ?? Polynomial.Expand((Problem)Model);
            return format == "opb" ? ExpandedWriter.WriteOpb(expanded, output) : ExpandedWriter.WriteQubo(expanded, output);
        }

        if (format == "json")
            ProblemWriter.Write(Model as Problem ?? ((Polynomial)Model).ToProblem(), output);
        else if (Model is Problem problem)
            new PipWriter(output).Write(problem);
        else
            new PipWriter(output).Write((Polynomial)Model);
        return null;
    }
}
