namespace FbpoGen.Formats;

/// <summary>Knows files of other kinds by their first bytes, so that a refusal can say what to do with each.</summary>
internal static class ForeignFiles
{
    private const int TarMarkOffset = 257;

    /// <summary>Why the file cannot be read as text, or null when it is none of these.</summary>
    public static string? Describe(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] when bytes.IndexOf("xl/workbook.xml"u8) >= 0 =>
            "This is a workbook, but text is expected.",
        [(byte)'P', (byte)'K', 3, 4, ..] when bytes.IndexOf(".npy"u8) >= 0 =>
            "This is a NumPy archive. Save one array by itself, with numpy.save.",
        [(byte)'P', (byte)'K', 3, 4, ..] => "This is a zip archive, or a document other than .xlsx. Unpack it, or save it as CSV.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            "This is an .xls workbook, or one with a password. Save it as .xlsx without a password, or as CSV.",
        [0x93, (byte)'N', (byte)'U', (byte)'M', ..] => "This is a NumPy array, but text is expected.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] =>
            "The file is packed, and only gzip, bzip2 and xz are read. Unpack it first.",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "This is an HDF5 file. Save the table as CSV or .npy.",
        [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => "This is a Parquet file. Save the table as CSV.",
        _ when bytes.StartsWith("MATLAB "u8) && bytes.Contains((byte)0) =>
            "This is a binary MATLAB file. Save the table with writematrix.",
        _ when bytes.Length > TarMarkOffset && bytes[TarMarkOffset..].StartsWith("ustar"u8) && bytes.Contains((byte)0) =>
            "This is a tar archive. Unpack it, and name one of its files.",
        _ when bytes.StartsWith("version https://git-lfs"u8) => "This is only a Git LFS pointer. Fetch the file with 'git lfs pull'.",
        _ => null,
    };
}
