using System.Globalization;
using FbpoGen.Generator.Writing;

namespace FbpoGen.Generator.Kernels;

/// <summary>Writes an <c>IKernel</c> for one dimension, for the library and for users' solvers alike.</summary>
internal sealed class KernelEmitter
{
    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";
    private const string Optimize = "[MethodImpl(MethodImplOptions.AggressiveOptimization)]";
    private const string Vector = "ReadOnlySpan<double>";
    private const string Lanes = "\n    where TLanes : struct, ILanes<TLanes>";

    private readonly SourceWriter _writer;
    private readonly string[] _axes;
    private readonly string _dimension;

    // From four coordinates on, they are taken two at a time.
    private readonly string[] _pairs;
    private readonly string[] _singles;

    private KernelEmitter(SourceWriter writer, int dimension)
    {
        (_writer, _axes, _dimension) = (writer, Enumerable.Range(0, dimension).Select(Number).ToArray(), Number(dimension));
        _pairs = Enumerable.Range(0, dimension < 4 ? 0 : dimension / 2).Select(pair => Number(2 * pair)).ToArray();
        _singles = _axes.Skip(2 * _pairs.Length).ToArray();
    }

    /// <summary>An expression, given how to write the current coordinates of a named vector.</summary>
    private delegate string Formula(Func<string, string> at);

    /// <summary>The directives that a kernel needs in scope.</summary>
    public static IEnumerable<string> Usings =>
        ["System", "System.Runtime.CompilerServices", "System.Runtime.Intrinsics", "FbpoGen.CompilerServices"];

    public static string Number(int value) => value.ToString(CultureInfo.InvariantCulture);

    public static string NameOf(int dimension) => "Kernel" + Number(dimension);

    public static void Write(SourceWriter writer, string accessibility, int dimension)
    {
        writer.Line($"/// <summary>Straight-line arithmetic for a block of dimension {Number(dimension)}.</summary>");
        using (writer.Block($"{accessibility} readonly struct {NameOf(dimension)} : IKernel"))
        {
            var emitter = new KernelEmitter(writer, dimension);
            writer.Line($"public static int Dimension => {Number(dimension)};");
            emitter.WriteVectorArithmetic();
            emitter.WriteSupport();
            emitter.WriteGains();
            writer.Line();
            ArrangementKernelEmitter.WriteMembers(writer, dimension);
        }
    }

    // Halving the sum shortens the chain of dependent additions.
    private static string Sum(string[] terms) => terms.Length <= 3
        ? string.Join(" + ", terms)
        : $"({Sum(terms.Take(terms.Length / 2).ToArray())}) + ({Sum(terms.Skip(terms.Length / 2).ToArray())})";

    private void WriteVectorArithmetic()
    {
        WriteSum($"Dot({Vector} a, {Vector} b)", at => $"{at("a")} * {at("b")}");
        WriteSum(
            $"DotOfDifferences({Vector} a, {Vector} b, {Vector} c, {Vector} d)", at =>
                $"({at("a")} - {at("b")}) * ({at("c")} - {at("d")})");
        WriteSum($"Norm({Vector} a)", at => Abs(at("a")));
        using (Method(Inline, $"void Scale(double scale, {Vector} a, Span<double> result)"))
            WriteResult(at => $"scale * {at("a")}");
        using (Method(
            Inline, $"void AddScaled({Vector} a, double scale, {Vector} b, Span<double> result)",
            "Moves a corner, or a vector of a cone's dual basis."))
            WriteResult(at => $"{at("a")} + scale * {at("b")}");
        if (_pairs.Length > 0)
            _writer.Lines(
                ["", Inline, $"private static Vector128<double> Pair({Vector} a, int start) => Vector128.Create(a.Slice(start, "
                + $"2));"]);
    }

    private void WriteSupport()
    {
        using (Method(Optimize, $"void AddVertex<TLanes>(ReadOnlySpan<TLanes> tiles, {Vector} direction, Span<double> vertex){Lanes}",
            "The support function: sums the items that gain, a register of them at a time."))
        {
            EachAxis(i => $"TLanes d{i} = TLanes.Broadcast(direction[{i}]), sum{i} = default;");
            using (_writer.Block($"for (; tiles.Length >= {_dimension}; tiles = tiles.Slice({_dimension}))"))
            {
                WriteGain();
                _writer.Line("TLanes chosen = TLanes.IsPositive(gain);");
                EachAxis(i => $"sum{i} = TLanes.AddWhere(chosen, sum{i}, g{i});");
            }

            _writer.Line();
            EachAxis(i => $"vertex[{i}] += TLanes.Sum(sum{i});");
        }
    }

    private void WriteGains()
    {
        using (Method(Optimize, $"void Gains<TLanes>(ReadOnlySpan<TLanes> tiles, {Vector} direction, Span<TLanes> gains){Lanes}"))
        {
            EachAxis(i => $"TLanes d{i} = TLanes.Broadcast(direction[{i}]);");
            using (_writer.Block($"for (int k = 0; tiles.Length >= {_dimension}; tiles = tiles.Slice({_dimension}))"))
            {
                WriteGain();
                _writer.Line("gains[k++] = gain;");
            }
        }
    }

    private void WriteGain()
    {
        _writer.Line($"TLanes {string.Join(", ", _axes.Select(i => $"g{i} = tiles[{i}]"))};");
        EachAxis(i => i == "0" ? "TLanes gain = TLanes.Multiply(g0, d0);" : $"gain = TLanes.MultiplyAdd(g{i}, d{i}, gain);");
    }

    // An operand is a pair of coordinates or a single one.
    private static string Abs(string operand) =>
        operand.StartsWith("Pair", StringComparison.Ordinal) ? $"Vector128.Abs({operand})" : $"Math.Abs({operand})";

    private void WriteSum(string signature, Formula term)
    {
        IEnumerable<string> singles = _singles.Select(i => term(name => $"{name}[{i}]"));
        string[] pairs = _pairs.Select(i => term(name => $"Pair({name}, {i})")).ToArray();
        string sum = Sum((pairs.Length == 0 ? singles : singles.Prepend($"Vector128.Sum({Sum(pairs)})")).ToArray());
        _writer.Lines(["", Inline, $"public static double {signature} =>", $"    {sum};"]);
    }

    private void WriteResult(Formula value)
    {
        _writer.Lines(_pairs.Select(i => $"({value(name => $"Pair({name}, {i})")}).CopyTo(result.Slice({i}, 2));"));
        _writer.Lines(_singles.Select(i => $"result[{i}] = {value(name => $"{name}[{i}]")};"));
    }

    private SourceWriter.Scope Method(string attribute, string signature, string? summary = null)
    {
        _writer.Line();
        if (summary is not null)
            _writer.Line($"/// <summary>{summary}</summary>");
        _writer.Line(attribute);
        string[] lines = ("public static " + signature).Split('\n');
        _writer.Lines(lines.Take(lines.Length - 1));
        return _writer.Block(lines[lines.Length - 1]);
    }

    private void EachAxis(Func<string, string> line) => _writer.Lines(_axes.Select(line));
}
