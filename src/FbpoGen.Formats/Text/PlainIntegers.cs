namespace FbpoGen.Formats.Text;

/// <summary>The fast path for what large problem files mostly hold: short JSON integers between commas.</summary>
internal static class PlainIntegers
{
    private const int MostDigits = 18;

    /// <summary>Null for anything else, valid or not, which is left to the JSON reader.</summary>
    public static long[]? TryParse(ReadOnlySpan<byte> text)
    {
        long[] values = new long[text.Count((byte)',') + 1];
        int at = 0;
        for (int k = 0; k < values.Length; k++, at++)
        {
            while (at < text.Length && IsSpace(text[at]))
                at++;
            int negative = at < text.Length && text[at] == '-' ? 1 : 0;
            at += negative;
            int start = at;
            long value = 0;
            for (; at < text.Length && (uint)(text[at] - '0') <= 9; at++)
                value = unchecked(value * 10 + (text[at] - '0'));
            if (at == start || at - start > MostDigits || (text[start] == '0' && at - start > 1))
                return null;
            while (at < text.Length && IsSpace(text[at]))
                at++;
            if (at < text.Length && text[at] != ',')
                return null;
            values[k] = (value ^ -negative) + negative;
        }

        return values;
    }

    private static bool IsSpace(byte next) => next <= ' ' && next is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t';
}
