using System.Buffers.Binary;
using System.Diagnostics;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using FbpoGen.Formats.Text;
using FbpoGen.Modeling.Tables;

namespace FbpoGen.Formats.Tables;

/// <summary>Reads NumPy arrays of booleans, integers and floats, in either byte order and either element order.</summary>
internal static partial class NpyReader
{
    private const int LongestHeader = 10_000;

    public static bool Recognizes(InputFile file) => file.Bytes.Span is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static TableDraft Read(InputFile file)
    {
        (string header, int start) = ReadHeader(file);
        Match type = TypePattern().Match(header), order = OrderPattern().Match(header), sizes = ShapePattern().Match(header);
        if (!type.Success || !order.Success || !sizes.Success)
            throw file.Error(
                "Only arrays of booleans, integers and real floats of up to 64 bits can be read, not complex numbers, text, "
                + "objects or records.");
        BigInteger[] stated = [.. sizes.Groups[1].Captures.Select(size => BigInteger.Parse(size.ValueSpan, provider: null))];
        BigInteger count = stated.Aggregate(BigInteger.One, BigInteger.Multiply);
        if (stated.Length is 0 or > InputLimits.Modes || count.IsZero || count > InputLimits.Entries)
            throw file.Error(
                $"The array must have from 1 mode to the limit of {InputLimits.Modes}, "
                + $"and from 1 entry to the limit of {InputLimits.Entries:N0}.");

        int[] shape = Array.ConvertAll(stated, size => (int)size);
        (bool isBigEndian, char kind, int width) =
            (type.Groups[1].Value == ">", type.Groups[2].Value[0], type.Groups[2].Value[1] - '0');
        ReadOnlySpan<byte> data = file.Bytes.Span[start..];
        if (data.Length != count * width)
            throw file.Error(
                $"An array of shape {TableData.Describe(shape)} takes {count * width} bytes, but the file has {data.Length}.");

        var numbers = new NumberList(file, (int)count);
        List<int> missing = [];
        Span<byte> word = stackalloc byte[8];
        for (int p = 0, total = (int)count; p < total; p++)
        {
            word.Clear();
            data.Slice((order.Groups[1].Length == 4 ? FortranPosition(p, shape) : p) * width, width).CopyTo(word);
            if (isBigEndian)
                word[..width].Reverse();
            if (!TryAdd(numbers, BinaryPrimitives.ReadUInt64LittleEndian(word), kind, width, file))
                missing.Add(p);
        }

        return TableDraft.Numbered(DenseTable.WithMissing(shape, numbers.Build(), missing), firstNumber: 0, "a NumPy array");
    }

    private static (string Header, int End) ReadHeader(InputFile file)
    {
        ReadOnlySpan<byte> bytes = file.Bytes.Span;
        if (!Recognizes(file) || bytes.Length < 12 || bytes[6] is < 1 or > 3)
            throw file.Error("This is not a NumPy array of format version 1, 2 or 3.");
        (int start, long length) = bytes[6] == 1
            ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]))
            : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        return length <= Math.Min(LongestHeader, bytes.Length - start)
            ? (Encoding.Latin1.GetString(bytes.Slice(start, (int)length)), start + (int)length)
            : throw file.Error("The array's header is cut short or too long.");
    }

    private static int FortranPosition(int position, int[] shape)
    {
        int reversed = 0;
        for (int mode = shape.Length - 1; mode >= 0; position /= shape[mode--])
            reversed = reversed * shape[mode] + position % shape[mode];
        return reversed;
    }

    // False for NaN, which is added as 0.
    private static bool TryAdd(NumberList numbers, ulong bits, char kind, int width, InputFile file)
    {
        // NumPy takes any byte but 0 for true.
        if (kind == 'b')
            bits = Math.Min(bits, 1);
        if (kind != 'f')
        {
            numbers.Add(ToInteger(bits, isSigned: kind == 'i', width));
            return true;
        }

        double value = width switch
        {
            2 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            4 => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
        if (double.IsInfinity(value))
            throw file.Error("The array has an infinite entry.");
        bool isMissing = double.IsNaN(value);
        numbers.Add(isMissing ? 0 : value);
        return !isMissing;
    }

    private static Number ToInteger(ulong bits, bool isSigned, int width)
    {
        Debug.Assert(width is >= 1 and <= sizeof(long), "A shift by 64 or more would wrap around.");
        if (!isSigned)
            return bits <= long.MaxValue ? new Number((long)bits) : Number.Of((BigInteger)bits);

        // Shifting to the top and back spreads the sign over the bytes that the file does not have.
        int spare = 64 - 8 * width;
        return new Number((long)bits << spare >> spare);
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)(b1|[iu][1248]|f[248])['"]""")]
    private static partial Regex TypePattern();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderPattern();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]+)L?\s*,?)*\s*\)""")]
    private static partial Regex ShapePattern();
}
