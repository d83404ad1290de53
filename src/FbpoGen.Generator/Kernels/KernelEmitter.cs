using System.Globalization;
using FbpoGen.Generator.Emit;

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

    private KernelEmitter(SourceWriter writer, int dimension) =>
        (_writer, _axes, _dimension) = (writer, Enumerable.Range(0, dimension).Select(Number).ToArray(), Number(dimension));

    /// <summary>The directives that a kernel needs in scope.</summary>
    public static IEnumerable<string> Usings => ["System", "System.Runtime.CompilerServices", "FbpoGen.CompilerServices"];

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

    // Pairing the terms halves the chain of dependent additions.
    private static string Sum(string[] terms) => terms.Length <= 3
        ? string.Join(" + ", terms)
        : $"({Sum(terms.Take(terms.Length / 2).ToArray())}) + ({Sum(terms.Skip(terms.Length / 2).ToArray())})";

    private void WriteVectorArithmetic()
    {
        WriteSum($"Dot({Vector} a, {Vector} b)", i => $"a[{i}] * b[{i}]");
        WriteSum($"DotOfDifferences({Vector} a, {Vector} b, {Vector} c, {Vector} d)", i => $"(a[{i}] - b[{i}]) * (c[{i}] - d[{i}])");
        WriteSum($"Norm({Vector} a)", i => $"Math.Abs(a[{i}])");
        using (Method(Inline, $"void Scale(double scale, {Vector} a, Span<double> result)"))
            EachAxis(i => $"result[{i}] = scale * a[{i}];");
        using (Method(Inline, $"void AddScaled({Vector} a, double scale, {Vector} b, Span<double> result)", "Moves a corner, or a vector of a cone's dual basis."))
            EachAxis(i => $"result[{i}] = a[{i}] + scale * b[{i}];");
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

    private void WriteSum(string signature, Func<string, string> term)
    {
        _writer.Lines(["", Inline, $"public static double {signature} =>", $"    {Sum(_axes.Select(term).ToArray())};"]);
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
