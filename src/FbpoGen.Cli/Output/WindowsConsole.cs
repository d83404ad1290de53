using System.Text;

namespace FbpoGen.Cli.Output;

/// <summary>
/// Opens the standard streams on Windows. A console takes UTF-16, which shows any text whatever its code page is. So the code page,
/// which the shell shares and which a killed process could not put back, is never changed. A file or a pipe takes UTF-8.
/// </summary>
internal static class WindowsConsole
{
    private static readonly Encoding Utf16 = new UnicodeEncoding(bigEndian: false, byteOrderMark: false);

    public static (Stream Stream, Encoding Encoding) OpenOutput() => Open(Console.OpenStandardOutput, Console.IsOutputRedirected);

    public static (Stream Stream, Encoding Encoding) OpenError() => Open(Console.OpenStandardError, Console.IsErrorRedirected);

    private static (Stream, Encoding) Open(Func<Stream> open, bool isRedirected)
    {
        if (isRedirected)
            return (open(), OutputFile.Utf8);

        // A stream that .NET opens after this writes with WriteConsoleW.
        Console.OutputEncoding = Utf16;
        return (open(), Utf16);
    }
}
