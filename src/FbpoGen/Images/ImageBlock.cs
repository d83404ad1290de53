using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Images;

/// <summary>One block of a <see cref="SpinImage"/>.</summary>
/// <param name="Limits">Its count limits. An item is chosen when its spin is +1.</param>
/// <param name="FirstForm">Its forms are numbered from here on, among those of all the blocks.</param>
/// <param name="Weights">A row for each of its forms, and a column for each item.</param>
internal sealed record ImageBlock(GroupLimits? Limits, int FirstForm, Matrix Weights)
{
    /// <summary>Whether a constraint reads it.</summary>
    public bool IsConstrained { get; init; }

    public int Size => Weights.Columns;

    public int Forms => Weights.Rows;

    /// <summary>This block's part of a vector that has a number for every form.</summary>
    public Span<double> Of(Span<double> byForm) => byForm.Slice(FirstForm, Forms);
}

/// <summary>A coefficient times some forms. Two of them are on one block only in a convex square, or in a sum of such.</summary>
internal sealed record ImageTerm(double Coefficient, int[] Forms)
{
    public static double Sum(ImageTerm[] terms, ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (ImageTerm term in terms)
        {
            double product = term.Coefficient;
            foreach (int form in term.Forms)
                product *= point[form];
            sum += product;
        }

        return sum;
    }
}

/// <summary>
/// Terms whose sum is within a range at every valid selection. An end may be infinite, and a square may have either sign.
/// </summary>
internal sealed record ImageConstraint(ImageTerm[] Terms, Interval Range)
{
    public bool IsLinear => Array.TrueForAll(Terms, term => term.Forms.Length == 1);

    /// <summary>False only if the selection with these forms surely breaks it. The range covers this sum's rounding too.</summary>
    public bool Allows(ReadOnlySpan<double> point)
    {
        double sum = ImageTerm.Sum(Terms, point);
        return !(sum < Range.Low || sum > Range.High);
    }
}
