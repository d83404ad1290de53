using FbpoGen.Generator.Writing;

namespace FbpoGen.Generator.Kernels;

/// <summary>Writes the library's SIMD registers, each width from one template.</summary>
internal static class LanesEmitter
{
    private const string Inline = "[MethodImpl(MethodImplOptions.AggressiveInlining)]";

    private static readonly string[] Widths = ["128", "256", "512"];

    public static void WriteFloating(SourceWriter writer)
    {
        foreach (string bits in Widths)
        {
            writer.Line(Floating("Doubles" + bits, "Vector" + bits, "double"));
            writer.Line(Floating("Singles" + bits, "Vector" + bits, "float"));
        }
    }

    public static void WriteInteger(SourceWriter writer) =>
        writer.Lines(Widths.Select(bits => Integer($"IntegerLanes{bits}<T>", "Vector" + bits)));

    private static string Floating(string self, string vector, string element) => $$"""
        [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
        internal readonly struct {{self}}({{vector}}<{{element}}> value) : ILanes<{{self}}>
        {
            private readonly {{vector}}<{{element}}> _v = value;
            {{Inline}} public static {{self}} Broadcast(double value) => new({{vector}}.Create(({{element}})value));
            {{Inline}} public static {{self}} Multiply({{self}} a, {{self}} b) => new(a._v * b._v);
            {{Inline}} public static {{self}} MultiplyAdd({{self}} a, {{self}} b, {{self}} c) =>
        #if NET9_0_OR_GREATER
                new({{vector}}.MultiplyAddEstimate(a._v, b._v, c._v));
        #else
                new(a._v * b._v + c._v);
        #endif
            {{Inline}} public static {{self}} IsPositive({{self}} a) => new({{vector}}.GreaterThan(a._v, default));
            {{Inline}} public static {{self}} AddWhere({{self}} mask, {{self}} sum, {{self}} a) => new(sum._v + (a._v & mask._v));
            {{Inline}} public static ulong ToBits({{self}} mask) => mask._v.ExtractMostSignificantBits();
            {{Inline}} public static double Sum({{self}} a) => {{vector}}.Sum(a._v);
        }
        """;

    private static string Integer(string self, string vector) => $$"""
        internal readonly struct {{self}}({{vector}}<T> value) : IIntegerLanes<{{self}}> where T : struct
        {
            private readonly {{vector}}<T> _v = value;
            {{Inline}} public static {{self}} Load(ref byte row, nint at) =>
                new({{vector}}.LoadUnsafe(ref row, (nuint)at).As<byte, T>());
            {{Inline}} public static {{self}} Store({{self}} a, ref byte row, nint at)
            {
                a._v.AsByte().StoreUnsafe(ref row, (nuint)at);
                return a;
            }
            {{Inline}} public static {{self}} operator +({{self}} a, {{self}} b) => new(a._v + b._v);
            {{Inline}} public static {{self}} operator -({{self}} a, {{self}} b) => new(a._v - b._v);
            {{Inline}} public static {{self}} Max({{self}} a, {{self}} b) => new({{vector}}.Max(a._v, b._v));
            {{Inline}} public static {{self}} Gather({{self}} total, {{self}} a) => new(typeof(T) == typeof(short)
                ? (total._v.AsInt32() + (a._v.AsInt32() & {{vector}}.Create(0xFFFF)) + (a._v.AsInt32() >> 16)).As<int, T>()
                : total._v + a._v);
            {{Inline}} public static long Total({{self}} total) =>
                typeof(T) == typeof(long) ? {{vector}}.Sum(total._v.AsInt64()) : {{vector}}.Sum(total._v.AsInt32());
        }
        """;
}
