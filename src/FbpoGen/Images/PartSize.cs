using FbpoGen.Numerics;
using FbpoGen.Presolve;

namespace FbpoGen.Images;

/// <summary>The dimensions of an image, from which work is estimated. They are known before it is built.</summary>
/// <param name="Forms">The number of forms on each block.</param>
/// <param name="Items">The number of items in each.</param>
/// <param name="Terms">The number of terms.</param>
/// <param name="Degree">The most factors that one has.</param>
internal sealed record PartSize(int[] Forms, int[] Items, int Terms, int Degree)
{
    /// <summary>The number of weights in all.</summary>
    public long Entries
    {
        get
        {
            long entries = 0;
            for (int j = 0; j < Forms.Length; j++)
                entries += (long)Forms[j] * Items[j];
            return entries;
        }
    }

    /// <summary>The work of building the image.</summary>
    public long ImageWork => 20_000 + 4 * Entries + 500L * Terms;

    public static PartSize Of(SpinImage image) => new(
        Array.ConvertAll(image.Blocks, block => block.Forms), Array.ConvertAll(image.Blocks, block => block.Size),
        image.Terms.Length, image.Degree);

    public static PartSize Of(IntegerProblem problem)
    {
        int[] originals = Indices.Below(problem.Originals);
        HashSet<IntegerForm>[] forms = Array.ConvertAll(originals, _ => new HashSet<IntegerForm>());
        int degree = 0;
        foreach (IntegerTerm term in problem.AllTerms)
        {
            int[] blocks = Array.FindAll(Indices.Below(term.Factors.Length), j => term.Factors[j] is not null);
            Array.ForEach(blocks, j => forms[problem.OriginalOf(j)].Add(term.Factors[j]!));
            degree = Math.Max(degree, blocks.Length);
        }

        return new PartSize(
            Array.ConvertAll(forms, set => set.Count), Array.ConvertAll(originals, j => problem.Blocks[j].Size),
            problem.Terms.Length, degree);
    }
}
