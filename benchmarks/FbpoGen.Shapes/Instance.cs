using System.Globalization;
using FbpoGen.Modeling;

namespace FbpoGen.Shapes;

/// <summary>One set of synthetic data for a problem class.</summary>
/// <param name="Solve">The generated solve.</param>
/// <param name="Build">Builds the same problem from the same items, through the run-time API.</param>
/// <param name="Chosen">The number of chosen items in a generated solution.</param>
internal sealed record Instance(Func<SolveOptions, SolveResult> Solve, Func<Problem> Build, Func<SolveResult, int> Chosen)
{
    // A processor learns the branches of one small instance by heart, which no service would let it do.
    private const int MostInstances = 64, MostItems = 200_000;

    /// <summary>Instances of a shape such as campaign-200x8, or products2-15x15x15 for two products over three blocks.</summary>
    public static Instance[] Of(string shape)
    {
        string[] parts = shape.Split('-');
        int[] sizes = Array.ConvertAll(parts[1].Split('x'), size => int.Parse(size, CultureInfo.InvariantCulture));
        var random = new Random(1);
        Instance Next() => parts[0] == "campaign"
            ? Campaign.Synthetic(sizes, random)
            : Products.Synthetic(int.Parse(parts[0]["products".Length..], CultureInfo.InvariantCulture), sizes, random);
        return [.. Enumerable.Range(0, Math.Clamp(MostItems / sizes.Sum(), 1, MostInstances)).Select(_ => Next())];
    }
}
