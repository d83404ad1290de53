using System.Text;
using System.Text.Unicode;

namespace FbpoGen.Formats;

/// <summary>Brings text to UTF-8 from the encodings that editors and spreadsheets save.</summary>
internal static class TextDecoding
{
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes) => bytes.Span switch
    {
        [0xEF, 0xBB, 0xBF, ..] => ToUtf8(bytes[3..], skipMarks: true),
        [0xFF, 0xFE, 0, 0, ..] => Convert(Encoding.UTF32, bytes[4..]),
        [0xFF, 0xFE, ..] => Convert(Encoding.Unicode, bytes[2..]),
        [0xFE, 0xFF, ..] => Convert(Encoding.BigEndianUnicode, bytes[2..]),
        [not 0, 0, ..] => Convert(Encoding.Unicode, bytes),
        [0, not 0, ..] => Convert(Encoding.BigEndianUnicode, bytes),
        _ => ToUtf8(bytes, skipMarks: false),
    };

    private static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes, bool skipMarks)
    {
        while (skipMarks && bytes.Span is [0xEF, 0xBB, 0xBF, ..])
            bytes = bytes[3..];
        return Utf8.IsValid(bytes.Span) ? bytes : FromWindowsCodePage(bytes);
    }

    private static byte[] FromWindowsCodePage(ReadOnlyMemory<byte> bytes) =>
        Convert(CodePagesEncodingProvider.Instance.GetEncoding(1252)!, bytes);

    private static byte[] Convert(Encoding encoding, ReadOnlyMemory<byte> bytes) =>
        Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span));
}
