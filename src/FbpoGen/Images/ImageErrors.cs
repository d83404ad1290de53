using FbpoGen.Numerics;

namespace FbpoGen.Images;

/// <summary>How far an image can be from the part that it stands for, on real selections and its remainders aside.</summary>
/// <param name="Value">Bounds the error of a value, also of one that is computed from the forms in floating point.</param>
/// <param name="Gains">
/// For each block and item, the same for its gain: the derivative of the objective in its spin. It is made when first needed.
/// </param>
internal sealed record ImageErrors(double Value, Lazy<double[][]> Gains)
{
    /// <summary>
    /// The errors of an image whose coefficients were rounded once, and whose forms' numbers are off by at most so much.
    /// </summary>
    public static ImageErrors Of(SpinImage image, double numberError)
    {
        double relative = Relative(image, image.Terms, numberError);

        // No derivative in a form is larger than the sum of the coefficients that it stands beside.
        double[] steepest = new double[image.Forms];
        foreach (ImageTerm term in image.Terms)
        {
            foreach (int form in term.Forms)
                steepest[form] += Math.Abs(term.Coefficient);
        }

        return new ImageErrors(OfValue(image, image.Terms, numberError), new(() => Array.ConvertAll(image.Blocks, GainErrorsOf)));

        // A gain is Σ weight × derivative, and either factor can be off.
        double[] GainErrorsOf(ImageBlock block)
        {
            double[] errors = new double[block.Size];
            Array.Fill(errors, numberError * block.Of(steepest).ToArray().Sum() + Rounding.Floor);
            for (int i = 0; i < block.Forms; i++)
                Doubles.AddScaledMagnitudes(errors, block.Weights[i], relative * steepest[block.FirstForm + i]);
            return errors;
        }
    }

    /// <summary>Like <see cref="Value"/>, for any terms over such an image's forms.</summary>
    public static double OfValue(SpinImage image, ImageTerm[] terms, double numberError) =>
        Relative(image, terms, numberError) * terms.Sum(term => Math.Abs(term.Coefficient)) + Rounding.Floor;

    /// <summary>So many times these errors, plus so many times some others.</summary>
    public ImageErrors Plus(int times, ImageErrors other, int otherTimes) => new(
        times * Value + otherTimes * other.Value,
        new(() =>
        [
            .. Gains.Value.Zip(other.Gains.Value, (own, others) => own.Zip(others, (a, b) => times * a + otherTimes * b).ToArray()),
        ]));

    // Every form is within ±1. So a product of d forms moves by at most d times as much as each of them does.
    private static double Relative(SpinImage image, ImageTerm[] terms, double numberError)
    {
        double formError = numberError * (image.Blocks.Max(block => block.Size) + 1.0);
        int degree = terms.Max(term => term.Forms.Length), roundings = terms.Length + degree + image.Forms + 4;
        return degree * formError + roundings * Rounding.Step;
    }
}
