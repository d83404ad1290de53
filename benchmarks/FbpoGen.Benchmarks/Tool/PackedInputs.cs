using System.IO.Compression;
using System.Text;

namespace FbpoGen.Benchmarks.Tool;

/// <summary>Small files that unpack to some megabytes of the line "1,2".</summary>
internal static class PackedInputs
{
    // One megabyte each, from Python's modules.
    private const string Bzip2 =
        "QlpoOTFBWSZTWRK8AFoDbuNYAAAQAAQwACAAUGaaCaqPTFQhE1KEInyoQiYqEInGKCskymspCeSbAAw1mwAAAgAAhgAEAAoM00ClR6aUlBYpKC/KSgtKSguF"
        + "3JFOFCQbTckbAA==";

    private const string Xz =
        "/Td6WFoAAATm1rRGAgAhAQwAAACPmEGc70I/ANddABiLAqbHfQw+rdK0KlqIqIvphsrlE3VFNvKxNjryV1g2GgtoobgneB99koqL0+jmtHghnlX/qQwQM2Kz"
        + "y//6N1Qbt4+8WTNwN05cUp/JCK0cLhHR77cHSf4d6IepiYcO/xCT+HF4WfgLzf+VKEYPqfx83vuaMC5WwI+F84OBwGXEJVP49ZE2MQWlsO5vwXBNRwzRkRGq"
        + "rWAdus6xJxhcWYbpZlJYvul2rFnk5VsFCPnH2q38+1IrdM0eWyBC+d1TPfgpZAk7gMsqbN+1O/DEvS5fqe0kzHcAAAADr5Bss8jFPAAB8wHAhD0APoOql7HE"
        + "Z/sCAAAAAARZWg==";

    private static byte[] Megabyte => Encoding.ASCII.GetBytes(string.Concat(Pieces.Repeat("1,2\n", 250_000)));

    public static void Write(string path, int megabytes)
    {
        using FileStream file = File.Create(path);
        switch (Path.GetExtension(path))
        {
            case ".bz2" or ".xz":
                Repeat(file, Convert.FromBase64String(path.EndsWith(".xz", StringComparison.Ordinal) ? Xz : Bzip2), megabytes);
                break;
            case ".gz":
                using (var packer = new GZipStream(file, CompressionLevel.Fastest))
                    Repeat(packer, Megabyte, megabytes);
                break;
            default:
                using (var workbook = new ZipArchive(file, ZipArchiveMode.Create))
                using (Stream part = workbook.CreateEntry("xl/workbook.xml", CompressionLevel.Fastest).Open())
                    Repeat(part, Megabyte, megabytes);
                break;
        }
    }

    private static void Repeat(Stream stream, byte[] bytes, int count)
    {
        for (int k = 0; k < count; k++)
            stream.Write(bytes);
    }
}
