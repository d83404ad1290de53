using FbpoGen.Modeling.Polynomials;
using FbpoGen.Numerics;
using FbpoGen.Scheduling;

namespace FbpoGen.Presolve;

/// <summary>The binary form of a polynomial's part.</summary>
internal static class PolynomialWire
{
    public static void Write(BinaryWriter writer, PolynomialPart part)
    {
        writer.WriteIndices(part.Variables);
        writer.WriteList(part.Monomials, (to, monomial) =>
        {
            to.WriteInteger(monomial.Coefficient);
            to.WriteIndices(monomial.Indices);
        });
        writer.WriteList(part.Limits, (to, limit) =>
        {
            to.WriteIndices(limit.Variables);
            to.WriteLong(limit.Range.Least);
            to.WriteLong(limit.Range.Most);
        });
    }

    /// <exception cref="InvalidDataException">The data is not a part, or has too many variables.</exception>
    public static PolynomialPart Read(BinaryReader reader, int mostVariables)
    {
        int[] variables = reader.ReadIndices(mostVariables);
        return new PolynomialPart(
            variables,
            reader.ReadList(from => (from.ReadInteger(), from.ReadIndices(variables.Length))),
            reader.ReadList(from => new SetLimit(from.ReadIndices(variables.Length), ReadRange(from), "limit")));
    }

    private static CountRange ReadRange(BinaryReader reader) => new((int)reader.ReadLong(), (int)reader.ReadLong());
}
