using FbpoGen.Generator.Model;
using FbpoGen.Generator.Writing;
using static FbpoGen.Generator.Kernels.KernelEmitter;

namespace FbpoGen.Generator.Direct;

/// <summary>Writes a direct solver as a file-local class. System, System.Numerics and the support types must be in scope.</summary>
internal static class DirectEmitter
{
    public static void Write(SourceWriter writer, DirectShape shape, string className)
    {
        var names = new DirectNames(shape);
        DirectLevel[] lastLevels = [.. shape.LastLevels];
        writer.Lines(
        [
            "/// <summary>",
            "/// Del Pia's algorithm for small inputs, in whole numbers. T is long or Int128, and the data cannot overflow it.",
            "/// With the sense and the scales in the coefficients c, it maximizes",
            .. shape.Products.Select((_, product) => $"///   + {Formula(shape, names, product)}"),
            "/// </summary>",
        ]);
        using (writer.Block($"file sealed class {className} : DirectAlgorithm"))
        {
            WriteDescription(writer, shape, className, lastLevels);
            writer.Line();
            WriteChoice(writer, shape, lastLevels);
            foreach (DirectLevel last in lastLevels)
            {
                writer.Line();
                new NestEmitter(writer, shape, names, last).Write();
            }
        }
    }

    private static string Formula(DirectShape shape, DirectNames names, int product) => string.Join(
        " × ",
        shape.Levels.Where(level => shape.Products[product][level.Block] >= 0)
            .Select(level => names.Form(level, shape.Products[product][level.Block]))
            .Prepend(DirectNames.Coefficient(product)));

    private static void WriteDescription(SourceWriter writer, DirectShape shape, string className, DirectLevel[] lastLevels)
    {
        static string List(IEnumerable<int> numbers) =>
            numbers.Any() ? $"new[] {{ {string.Join(", ", numbers.Select(Number))} }}" : "Array.Empty<int>()";

        writer.Lines(
        [
            $"public static readonly {className} Instance = new {className}();",
            "",
            "// A product has the number of its form on each block, or -1 for none.",
            $"private {className}()",
            "    : base(",
            $"        products: new[] {{ {string.Join(", ", shape.Products.Select(List))} }},",
            $"        lastBlocks: {List(lastLevels.Select(level => level.Block))},",
            $"        limitedBlocks: {List(shape.Levels.Where(level => level.IsLimited).Select(level => level.Block))})",
            "{",
            "}",
        ]);
    }

    private static void WriteChoice(SourceWriter writer, DirectShape shape, DirectLevel[] lastLevels)
    {
        const string Header = "protected override T Maximize<T>(DirectProblem<T> problem) =>";
        string arguments = string.Concat(shape.Levels.Select(level => $"problem[{Number(level.Block)}], ")) + "problem.Coefficients";
        string Call(DirectLevel last) => $"{DirectNames.Nest(last)}({arguments})";
        if (lastLevels is [var only])
        {
            writer.Lines([Header, $"    {Call(only)};"]);
            return;
        }

        writer.Line("// The innermost block costs only its size, whatever its dimension. So the sizes decide which goes there.");
        using (writer.Block($"{Header} problem.LastBlock switch", "};"))
        {
            foreach (DirectLevel last in lastLevels)
                writer.Line($"{(last == lastLevels[lastLevels.Length - 1] ? "_" : Number(last.Block))} => {Call(last)},");
        }
    }
}
