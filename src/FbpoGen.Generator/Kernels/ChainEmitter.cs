using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;
using static FbpoGen.Generator.Kernels.KernelEmitter;

namespace FbpoGen.Generator.Kernels;

/// <summary>Writes a specialized solver as file-local types. Its kernels and their usings must be in scope.</summary>
internal static class ChainEmitter
{
    public static void Write(SourceWriter writer, ChainShape shape, string className)
    {
        WriteChain(writer, shape, className);
        for (int depth = 0; depth < shape.Levels.Count - 1; depth++)
        {
            writer.Line();
            WriteLevel(writer, shape, depth);
        }
    }

    private static string ChildName(ChainShape shape, int depth) =>
        $"Level{Number(depth + 1)}{shape.Levels[depth].Name.TrimStart('@')}";

    private static string LevelType(ChainShape shape, int depth) => depth == shape.Levels.Count - 1
        ? $"LastLevel<{NameOf(shape.Levels[depth].Dimension)}>"
        : $"Level<{NameOf(shape.Levels[depth].Dimension)}, {ChildName(shape, depth)}>";

    private static void WriteChain(SourceWriter writer, ChainShape shape, string className)
    {
        string List(IEnumerable<string> entries) => "new[] { " + string.Join(", ", entries) + " }";
        string Mask(int mask) => "0b" + Convert.ToString(mask, 2).PadLeft(shape.Levels.Count, '0');

        writer.Line(
            "/// <summary>The recursion for large inputs, unrolled: each level fixes one block, and the last is read off.</summary>");
        using (writer.Block($"file sealed class {className} : SolverChain"))
        {
            writer.Line($"public static readonly {className} Instance = new {className}();");
            writer.Line();
            writer.Line("// A product has a bit for each level at which it has a factor, the outermost lowest.");
            writer.Line($"private {className}()");
            writer.Line("    : base(");
            writer.Line($"        blocks: {List(shape.Levels.Select(level => Number(level.Block)))},");
            writer.Line($"        dimensions: {List(shape.Levels.Select(level => Number(level.Dimension)))},");
            writer.Line($"        products: {List(shape.Products.Select(Mask))})");
            writer.Lines(["{", "}", ""]);
            using (writer.Block("protected override Level CreateLevel(int depth, LevelSetup setup) => depth switch", "};"))
            {
                for (int depth = 0; depth < shape.Levels.Count; depth++)
                    writer.Line(
                        $"{(depth == shape.Levels.Count - 1 ? "_" : Number(depth))} => new {LevelType(shape, depth)}(setup),");
            }
        }
    }

    private static void WriteLevel(SourceWriter writer, ChainShape shape, int depth)
    {
        writer.Line(
            $"/// <summary>Fixes {shape.Levels[depth].Name}, and asks whether the blocks that remain can beat the "
            + $"incumbent.</summary>");
        using (writer.Block($"file readonly struct {ChildName(shape, depth)} : IChild"))
        {
            writer.Line("[MethodImpl(MethodImplOptions.AggressiveInlining)]");
            using (writer.Block("public static bool Exceeds(ReadOnlySpan<Ball> terms, ReadOnlySpan<Ball> factors, Level below)"))
            {
                writer.Line($"var child = ({LevelType(shape, depth + 1)})below;");
                writer.Line("Span<Ball> childTerms = child.Terms;");
                for (int t = 0; t < shape.Products.Count; t++)
                {
                    string factor = (shape.Products[t] >> depth & 1) == 1 ? $" * factors[{Number(t)}]" : "";
                    writer.Line($"childTerms[{Number(t)}] = terms[{Number(t)}]{factor};");
                }

                writer.Line("return child.Exceeds();");
            }
        }
    }
}
