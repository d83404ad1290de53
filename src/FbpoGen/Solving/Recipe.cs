using FbpoGen.Applications.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Planning;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Solving;

/// <summary>All that a worker needs to make a part's engine: the method that was asked for, and the part's numbers.</summary>
internal static class Recipe
{
    public const int MostBytes = 1 << 30, MostVariables = 100_000_000;

    public static void Write(BinaryWriter writer, IntegerProblem problem, SolveMethod method)
    {
        writer.Write(false);
        writer.WriteLong((int)method);
        ProblemWire.Write(writer, problem);
    }

    public static void Write(BinaryWriter writer, PolynomialPart part)
    {
        writer.Write(true);
        writer.WriteIndices(part.Variables);
        writer.WriteList(part.Monomials, (to, monomial) =>
        {
            to.WriteInteger(monomial.Coefficient);
            to.WriteIndices(monomial.Indices);
        });
        writer.WriteList(part.Limits, (to, limit) =>
        {
            to.WriteIndices(limit.Variables);
            to.WriteLong(limit.AtLeast);
            to.WriteLong(limit.AtMost);
        });
    }

    /// <exception cref="InvalidDataException">The data is not a problem, or is past a limit.</exception>
    public static IEngine ReadEngine(BinaryReader reader, StopSignal stop)
    {
        if (reader.ReadBoolean())
        {
            int[] variables = reader.ReadIndices(MostVariables);
            return PartEngine.For(new PolynomialPart(
                variables,
                reader.ReadList(from => (from.ReadInteger(), from.ReadIndices(variables.Length))),
                reader.ReadList(from =>
                    new SetLimit(from.ReadIndices(variables.Length), (int)from.ReadLong(), (int)from.ReadLong(), "limit"))));
        }

        var method = (SolveMethod)reader.ReadUpTo(int.MaxValue);
        PartPlan plan = Planner.Plan(ProblemWire.Read(reader, MostVariables), method, layout: null, stop);
        return plan.CreateEngine?.Invoke(VectorWidths.Widest, stop)
            ?? throw new InvalidDataException("A lone block needs no workers.");
    }
}
