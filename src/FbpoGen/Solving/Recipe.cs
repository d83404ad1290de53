using FbpoGen.Exhaustive;
using FbpoGen.Modeling;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>All that a worker needs to make a part's engine: the part's numbers, and then the outline of its plan.</summary>
internal static class Recipe
{
    public const int MostBytes = 1 << 30;

    public static void WriteNumbers(BinaryWriter writer, IntegerProblem problem)
    {
        writer.Write(false);
        ProblemWire.Write(writer, problem);
    }

    public static void WriteNumbers(BinaryWriter writer, PolynomialPart part)
    {
        writer.Write(true);
        PolynomialWire.Write(writer, part);
    }

    public static byte[] Of(IPart part, PartPlan plan) => Wire.ToBytes(writer =>
    {
        part.Write(writer);
        plan.Outline.Write(writer);
    });

    /// <exception cref="InvalidDataException">The data is not a part with a plan, or is past a limit.</exception>
    public static IEngine ReadEngine(BinaryReader reader, StopSignal stop)
    {
        if (reader.ReadBoolean())
        {
            PolynomialPart part = PolynomialWire.Read(reader, Block.MostVariables);
            PlanOutline.Read(reader);
            return PolynomialEngine.For(part);
        }

        IntegerProblem problem = ProblemWire.Read(reader, Block.MostVariables);
        return Planner.Follow(problem, PlanOutline.Read(reader), stop) is { TriesProof: true } plan
            ? plan.CreateEngine!(null, stop)
            : throw new InvalidDataException("The plan does not fit the problem.");
    }
}
