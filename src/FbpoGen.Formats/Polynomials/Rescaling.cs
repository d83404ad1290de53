using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;
using FbpoGen.Numerics;
using Rationals;

namespace FbpoGen.Formats.Polynomials;

/// <summary>
/// How to get back the value of the model that a file was written from, where the format could not hold it: the file's value
/// times the scale, plus the offset. Writers keep these in comments.
/// </summary>
internal sealed partial record Rescaling(Rational Scale, Rational Offset)
{
    public static Rescaling None { get; } = new(Rational.One, Rational.Zero);

    public bool IsNone => Scale == Rational.One && Offset.IsZero;

    /// <summary>The comment that is written, and read again.</summary>
    public string Sentence => $"The original value is {Exact.Format(Scale)} times this file's value, plus {Exact.Format(Offset)}.";

    /// <summary>Reads the comments of SCIP, QUBOTools, QOBLIB and <see cref="Sentence"/>.</summary>
    public static Rescaling Read(InputFile file, string commentMarks)
    {
        (Rational scale, Rational offset) = (Rational.One, Rational.Zero);
        foreach ((int _, string comment) in Lines.LeadingComments(file, commentMarks))
        {
            Match match = Comment().Match(comment);
            if (NumberIn(match, "times") is { } times && NumberIn(match, "plus") is { } plus)
                return new Rescaling(times, plus);
            (scale, offset) = (NumberIn(match, "scale") ?? scale, NumberIn(match, "offset") ?? offset);
        }

        // SCIP and QUBOTools add the offset first, and QOBLIB has no scale.
        return new Rescaling(scale, Exact.Reduce(scale * offset));
    }

    public Rational Apply(Rational value) => Exact.Reduce(Scale * value + Offset);

    /// <summary>For a file whose value gives this file's by <paramref name="inner"/>.</summary>
    public Rescaling After(Rescaling inner) => new(Exact.Reduce(Scale * inner.Scale), Apply(inner.Offset));

    /// <summary>Returns what it wrote, or null if there was nothing to say.</summary>
    public string? WriteComment(TextWriter output, char mark)
    {
        if (IsNone)
            return null;
        output.WriteLine($"{mark} {Sentence}");
        return Sentence;
    }

    private static Rational? NumberIn(Match match, string group) =>
        Number.TryParse(Encoding.UTF8.GetBytes(match.Groups[group].Value), out Number number) == NumberFault.None
            ? (Rational?)number.ToRational()
            : null;

    [GeneratedRegex("""
        \A( (Obj\.\ )? (scale \s* [:=] \s* (?<scale>\S+) | offset \s* [:=] \s* (?<offset>\S+))
          | ObjectiveOffset \s+ (?<offset>\S+)
          | The\ original\ value\ is\ (?<times>\S+)\ times\ this\ file's\ value,\ plus\ (?<plus>\S+)\. )\z
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Comment();
}
