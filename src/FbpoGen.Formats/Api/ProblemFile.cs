using System.Diagnostics.CodeAnalysis;
using FbpoGen.Formats.Problems;
using FbpoGen.Modeling;
using Rationals;

namespace FbpoGen.Formats;

/// <summary>A factorized problem or an explicit polynomial from a file, with its constraints.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first parameter.")]
public sealed class ProblemFile
{
    private readonly ProblemInput _input;

    private ProblemFile(InputFile file, ProblemOptions options)
    {
        _input = ProblemInput.Read(file, options);
        Notes = _input.RescalingNote(file) is { } rescaling ? [.. file.Notes, rescaling] : [.. file.Notes];
    }

    /// <summary>What a JSON file holds. Null for the other formats.</summary>
    public Problem? Problem => _input.Model as Problem;

    /// <summary>What the other formats hold. Null for a JSON file.</summary>
    public Polynomial? Polynomial => _input.Model as Polynomial;

    /// <summary>The blocks of either.</summary>
    public IReadOnlyList<Block> Blocks => _input.Model.Blocks;

    /// <summary>Whether the file's variables are spins. The polynomial has 1 for +1, and 0 for −1.</summary>
    public bool HasSpins => _input.HasSpins;

    /// <summary>The choices made in reading that could be wrong. Show them to whoever gave the file.</summary>
    public IReadOnlyList<ReadNote> Notes { get; }

    /// <summary>Reads a problem from a file, which may be packed with gzip, bzip2 or xz.</summary>
    /// <exception cref="ReadException">The file cannot be read, or not without an option.</exception>
    public static ProblemFile Read(string path, ProblemOptions? options = null) =>
        new(Opening.Open(path), Opening.Checked(options ?? new()));

    /// <summary>Reads a problem from a stream, to its end, and leaves the stream open.</summary>
    /// <param name="stream">The content.</param>
    /// <param name="name">Stands for the file in notes. Its ending may show the format, as a file's does.</param>
    /// <param name="options">What is known about the content.</param>
    /// <exception cref="ReadException">The content cannot be read, or not without an option.</exception>
    public static ProblemFile Read(Stream stream, string name, ProblemOptions? options = null) =>
        new(Opening.Open(stream, name), Opening.Checked(options ?? new()));

    /// <summary>Solves the problem or the polynomial, whichever the file holds.</summary>
    public Solution Solve(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Problem?.Solve(options, cancellationToken) ?? Polynomial!.Solve(options, cancellationToken);

    /// <summary>
    /// A value of the file's objective as one of the model that the file was written from. They differ where the file's comments
    /// hold a scale or an offset.
    /// </summary>
    public Rational OriginalValue(Rational value) => _input.Rescaling.Apply(value);
}
