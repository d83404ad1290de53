using FbpoGen.Generator.Writing;
using static System.FormattableString;

namespace FbpoGen.Generator.Kernels;

/// <summary>Writes the members of <c>IArrangementKernel</c> for one dimension.</summary>
internal static class ArrangementKernelEmitter
{
    public static void WriteMembers(SourceWriter writer, int dimension)
    {
        int[] axes = Enumerable.Range(0, dimension).ToArray();
        writer.Line("/// <summary>Restricts the normals to the pivot's hyperplane, by 2 × 2 determinants.</summary>");
        using (writer.Block(
            "public static void Eliminate(ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, "
                + "Span<double> result)"))
        {
            if (dimension == 0)
                return;
            writer.Line($"double lead = pivot[column], {string.Join(", ", axes.Select(j => Invariant($"p{j} = pivot[{j}]")))};");
            using (writer.Block(Invariant($"for (int at = 0; at < rows.Length; at += {dimension})")))
            {
                writer.Line(Invariant($"ReadOnlySpan<double> row = rows.Slice(at, {dimension});"));
                writer.Line(Invariant($"Span<double> next = result.Slice(at, {dimension});"));
                writer.Line("double entry = row[column];");
                writer.Lines(axes.Select(j => Invariant($"next[{j}] = (row[{j}] * lead - entry * p{j}) / divisor;")));
            }
        }
    }
}
