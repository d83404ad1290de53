using FbpoGen.Formats.Polynomials;
using FbpoGen.Formats.Tables.Literals;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling;

namespace FbpoGen.Formats.Problems;

/// <summary>What a problem file of any format holds.</summary>
/// <param name="Model">A factorized problem, or an explicit polynomial.</param>
/// <param name="FirstNumber">The number that the format gives its first variable.</param>
internal sealed record ProblemInput(IModel Model, int FirstNumber = 0)
{
    /// <summary>Whether the file's variables are spins, each of which is 2x − 1 for a variable x of the polynomial.</summary>
    public bool HasSpins { get; init; }

    public Rescaling Rescaling { get; init; } = Rescaling.None;

    /// <summary>How the table was read, if the file is one.</summary>
    public Reading? Reading { get; init; }

    /// <summary>The model's blocks as the file has them.</summary>
    public IReadOnlyList<Block> ShownBlocks =>
        HasSpins ? [new Block(Model.Blocks[0].Name, Model.Blocks[0].Size, Domain.Spin)] : Model.Blocks;

    /// <summary>The format that the name shows, or null.</summary>
    public static ProblemFormat? FormatOf(InputFile file) => file.Extension switch
    {
        "json" => ProblemFormat.Json,
        "qubo" => ProblemFormat.Qubo,
        "sparse" or "qs" => ProblemFormat.Sparse,
        "opb" or "wbo" => ProblemFormat.Opb,
        "pip" => ProblemFormat.Pip,
        "lp" => ProblemFormat.Lp,
        "coo" => ProblemFormat.Coo,
        _ => null,
    };

    /// <summary>The note on the rescaling is not among the file's, since it is best given with a value.</summary>
    public static ProblemInput Read(InputFile file, ProblemOptions options) => ForeignText.Explaining(file, () =>
    {
        ProblemFormat format = options.Format ?? FormatOf(file) ?? Guess(file);
        if (options.Domain is not null && format != ProblemFormat.Coo)
            throw file.Error("Only a COO file can be told the domain of its variables.");
        if (format != ProblemFormat.Matrix)
            options.Table?.NoteUnused(file);
        ProblemInput problem = ReadAs(format, file, options);
        string? commentMarks = format switch
        {
            ProblemFormat.Qubo => QuadraticReader.QuboComments,
            ProblemFormat.Sparse or ProblemFormat.Coo => QuadraticReader.Comments,
            ProblemFormat.Opb => "*",
            ProblemFormat.Pip or ProblemFormat.Lp => "\\",
            _ => null,
        };
        return commentMarks is null ? problem : problem with { Rescaling = Rescaling.Read(file, commentMarks) };
    });

    public ReadNote? RescalingNote(InputFile file) =>
        Rescaling.IsNone ? null : file.NoteAt(null, $"Its comments hold a scale or an offset. {Rescaling.Sentence}");

    /// <summary>Writes the format that a file name's ending stands for, and returns a note for the user, or null.</summary>
    public string? Write(string format, TextWriter output)
    {
        if (format is "opb" or "qubo")
        {
            Polynomial expanded = Model as Polynomial ?? Polynomial.Expand((Problem)Model);
            return format == "opb"
                ? ExpandedWriter.WriteOpb(expanded, Rescaling, output)
                : ExpandedWriter.WriteQubo(expanded, Rescaling, output);
        }

        if (format == "json")
        {
            ProblemWriter.Write(Model as Problem ?? ((Polynomial)Model).ToProblem(), output);
            return Rescaling.IsNone ? null : $"{Rescaling.Sentence} JSON has no comment to keep that in.";
        }

        string? note = Rescaling.WriteComment(output, '\\');
        if (Model is Problem problem)
            new PipWriter(output).Write(problem);
        else
            new PipWriter(output).Write((Polynomial)Model);
        return note;
    }

    private static ProblemFormat Guess(InputFile file)
    {
        bool isText = ForeignFiles.Describe(file.Bytes.Span) is null || file.Extension is not ("npy" or "xlsx");
        return isText && file.Text.Span.TrimStart(" \t\r\n"u8) is [] or [(byte)'{' or (byte)'/', ..] && !LiteralFrame.Recognizes(file)
            ? ProblemFormat.Json
            : throw file.Error(
                "This is not a JSON problem file, and its name does not end in .qubo, .sparse, .qs, .coo, .opb, .pip or .lp.",
                Remedy.Format("If it is one of those", null),
                Remedy.Format("If it is a table Q, for the minimum of xᵀQx", ProblemFormat.Matrix));
    }

    private static ProblemInput ReadAs(ProblemFormat format, InputFile file, ProblemOptions options)
    {
        Sense sense = options.Sense ?? Sense.Minimize;
        switch (format)
        {
            case ProblemFormat.Qubo:
                return new(QuadraticReader.ReadQubo(file, sense));
            case ProblemFormat.Sparse:
                return new(QuadraticReader.ReadSparse(file, sense), FirstNumber: 1);
            case ProblemFormat.Coo:
                (Polynomial polynomial, Domain domain) = QuadraticReader.ReadCoo(file, sense, options.Domain);
                return new(polynomial) { HasSpins = domain == Domain.Spin };
            case ProblemFormat.Matrix:
                var table = new SquareTable(file, options.Table);
                return new(QuadraticReader.Of(table, sense), table.FirstNumber) { Reading = table.Reading };
            case ProblemFormat.Opb:
                return new(OpbReader.Read(file, options.Sense));
            case ProblemFormat.Pip or ProblemFormat.Lp:
                return new(PipReader.Read(file, format == ProblemFormat.Lp ? Dialect.Lp : Dialect.Pip, options.Sense));
            default:
                return new(ProblemReader.Read(file, options.Sense));
        }
    }
}
