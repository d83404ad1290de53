using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>
/// All that a worker needs to make a part's engine: the part's numbers, its twins, and its plan's outline and layout.
/// </summary>
internal static class Recipe
{
    public const int MostBytes = 1 << 30;

    // The first byte says which kind of part follows.
    private const byte Factorized = 0, Explicit = 1, Biclique = 2;

    public static void WriteNumbers(BinaryWriter writer, IntegerProblem problem)
    {
        writer.Write(Factorized);
        ProblemWire.Write(writer, problem);
    }

    public static void WriteNumbers(BinaryWriter writer, PolynomialPart part)
    {
        writer.Write(Explicit);
        PolynomialWire.Write(writer, part);
    }

    public static void WriteNumbers(BinaryWriter writer, BicliquePart part)
    {
        writer.Write(Biclique);
        part.Write(writer);
    }

    public static byte[] Of(IPart part, PartPlan plan, byte[] layout) => Wire.ToBytes(writer =>
    {
        part.Write(writer);
        writer.WriteIndices(part.Originals);
        plan.Outline.Write(writer);
        writer.WriteBlob(plan.Outline.NeedsLayout ? layout : []);
    });

    /// <exception cref="InvalidDataException">The data is not a part with a plan, or is past a limit.</exception>
    public static IEngine ReadEngine(BinaryReader reader, StopSignal stop)
    {
        object part = reader.ReadByte() switch
        {
            Factorized => ProblemWire.Read(reader, Block.MostVariables),
            Explicit => PolynomialWire.Read(reader, Block.MostVariables),
            Biclique => BicliquePart.Read(reader),
            _ => throw new InvalidDataException("The part is of no known kind."),
        };
        (int[] originals, PlanOutline outline, byte[] layout) =
            (reader.ReadIndices(int.MaxValue), PlanOutline.Read(reader), reader.ReadBlob());
        PartPlan? plan = part switch
        {
            PolynomialPart polynomial => new PolynomialPlanner(polynomial, name: "").Follow(outline),
            BicliquePart biclique => new BicliquePlanner(biclique).Plan(),
            _ => Planner.Follow(new PreparedPart(WithTwins((IntegerProblem)part, originals)), outline, layout, stop),
        };
        return plan is { TriesProof: true }
            ? plan.CreateEngine!(new EngineSetup(Width: null, TakesShortcuts: true), stop)
            : throw new InvalidDataException("The plan does not fit the problem.");
    }

    private static IntegerProblem WithTwins(IntegerProblem problem, int[] originals)
    {
        IntegerBlock[] blocks = problem.Blocks;
        int count = originals.TakeWhile((original, j) => original == j).Count();
        bool IsTwin(int j) => originals[j] < count && blocks[originals[j]].Size == blocks[j].Size;
        if (originals.Length != blocks.Length || !Enumerable.Range(count, blocks.Length - count).All(IsTwin))
            throw new InvalidDataException("The twins are not those of the problem's blocks.");
        return problem with { Blocks = [.. blocks.Select((block, j) => j < count ? block : block with { TwinOf = originals[j] })] };
    }
}
