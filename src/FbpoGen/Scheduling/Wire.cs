using System.Numerics;
using System.Security.Cryptography;
using Rationals;

namespace FbpoGen.Scheduling;

/// <summary>
/// The binary form of stages and tasks, for checkpoints and workers. Integers are zigzag varints, and a list is its length
/// and then its items. Readers throw <see cref="InvalidDataException"/> or <see cref="EndOfStreamException"/> on bad data.
/// </summary>
internal static class Wire
{
    /// <summary>Whether a reader throws this on bad data.</summary>
    public static bool IsBadData(Exception error) => error is InvalidDataException or IOException or FormatException;

    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        var stream = new MemoryStream();
        using (var writer = new BinaryWriter(stream))
            write(writer);
        return stream.ToArray();
    }

    public static T FromBytes<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        T value = read(reader);
        return reader.BaseStream.Position == bytes.Length
            ? value
            : throw new InvalidDataException("The data goes on past its end.");
    }

    /// <summary>The SHA-256 hash of what is written, which is never held in full.</summary>
    public static byte[] Fingerprint(Action<BinaryWriter> write)
    {
        using var hash = SHA256.Create();
        using (var writer =
            new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write), 1 << 16)))
            write(writer);
        return hash.Hash!;
    }

    public static byte[] Fingerprint(byte[] bytes) => SHA256.HashData(bytes);

    public static void WriteLong(this BinaryWriter writer, long value) => writer.Write7BitEncodedInt64(value << 1 ^ value >> 63);

    public static long ReadLong(this BinaryReader reader)
    {
        long zigzag = reader.Read7BitEncodedInt64();
        return zigzag >>> 1 ^ -(zigzag & 1);
    }

    /// <summary>Reads an integer from 0 to <paramref name="most"/>.</summary>
    public static int ReadUpTo(this BinaryReader reader, long most) =>
        reader.ReadLong() is >= 0 and <= int.MaxValue and long value && value <= most
            ? (int)value
            : throw new InvalidDataException("A size or an index is out of range.");

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<BinaryWriter, T> write)
    {
        writer.WriteLong(items.Count);
        foreach (T item in items)
            write(writer, item);
    }

    // Every item takes a byte or more, so a short message cannot ask for a long array.
    public static T[] ReadList<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = new T[reader.ReadUpTo(reader.BaseStream.Length - reader.BaseStream.Position)];
        for (int k = 0; k < items.Length; k++)
            items[k] = read(reader);
        return items;
    }

    public static void WriteIndices(this BinaryWriter writer, int[] indices) =>
        writer.WriteList(indices, (to, index) => to.WriteLong(index));

    public static int[] ReadIndices(this BinaryReader reader, int count) => reader.ReadList(from => from.ReadUpTo(count - 1));

    public static void WriteDoubles(this BinaryWriter writer, double[] values) =>
        writer.WriteList(values, (to, value) => to.Write(value));

    public static double[] ReadDoubles(this BinaryReader reader) => reader.ReadList(from => from.ReadDouble());

    public static void WriteBlob(this BinaryWriter writer, byte[] bytes)
    {
        writer.WriteLong(bytes.Length);
        writer.Write(bytes);
    }

    public static byte[] ReadBlob(this BinaryReader reader)
    {
        byte[] bytes = new byte[reader.ReadUpTo(reader.BaseStream.Length - reader.BaseStream.Position)];
        reader.BaseStream.ReadExactly(bytes);
        return bytes;
    }

    public static void WriteInteger(this BinaryWriter writer, BigInteger value) => writer.WriteBlob(value.ToByteArray());

    public static BigInteger ReadInteger(this BinaryReader reader) => new(reader.ReadBlob());

    public static void WriteRatio(this BinaryWriter writer, Rational value) =>
        writer.WriteList([value.Numerator, value.Denominator], WriteInteger);

    public static Rational ReadRatio(this BinaryReader reader) =>
        reader.ReadList(ReadInteger) is [var numerator, { IsZero: false } denominator]
        ? new Rational(numerator, denominator)
        : throw new InvalidDataException("A fraction has no denominator.");

    public static void WriteSelections(this BinaryWriter writer, ulong[][] selections) =>
        writer.WriteList(selections, (to, selection) => to.WriteList(selection, (words, word) => words.Write(word)));

    public static ulong[][] ReadSelections(this BinaryReader reader) =>
        reader.ReadList(from => from.ReadList(words => words.ReadUInt64()));

    public static void WriteCandidate(this BinaryWriter writer, Candidate candidate)
    {
        writer.WriteInteger(candidate.Value);
        writer.WriteSelections(candidate.Selections);
    }

    public static Candidate ReadCandidate(this BinaryReader reader) => new(reader.ReadInteger(), reader.ReadSelections());

    public static void WriteTask(this BinaryWriter writer, Subtask task)
    {
        writer.WriteList(task.Path, WriteLong);
        writer.Write(task.Share);
        writer.WriteDoubles(task.Bound is { } bound ? [bound] : []);
    }

    public static Subtask ReadTask(this BinaryReader reader) => reader.ReadRegion() with
    {
        Bound = reader.ReadDoubles() switch
        {
            [] => null,
            [not double.NaN and double bound] => bound,
            _ => throw new InvalidDataException("A task's bound is not a number."),
        },
    };

    /// <summary>Reads a task up to its bound, which is all that checkpoint format 1 has of it.</summary>
    public static Subtask ReadRegion(this BinaryReader reader) => new(
        reader.ReadList(ReadLong),
        reader.ReadDouble() is >= 0 and <= 2 and double share ? share : throw new InvalidDataException("A share is out of range."));

    /// <summary>Leaves out the work limit, which is the engine's to set again.</summary>
    public static void WriteStage(this BinaryWriter writer, Stage stage)
    {
        writer.WriteLong(stage.Index);
        writer.WriteList(stage.Facts, WriteInteger);
        writer.WriteCandidate(stage.Incumbent);
        writer.WriteList(stage.Open, WriteTask);
        writer.Write(stage.IsAuxiliary);
        writer.WriteLong(stage.Work);
    }

    public static Stage ReadStage(this BinaryReader reader, Func<BinaryReader, Subtask> readTask) =>
        new(reader.ReadUpTo(1 << 30), reader.ReadList(ReadInteger), reader.ReadCandidate(), reader.ReadList(readTask))
        {
            IsAuxiliary = reader.ReadBoolean(),
            Work = Math.Clamp(reader.ReadLong(), 0, long.MaxValue / 2),
        };

    public static void WriteGoal(this BinaryWriter writer, Goal goal)
    {
        writer.WriteRatio(goal.Gap);
        writer.WriteRatio(goal.Offset);
    }

    public static Goal ReadGoal(this BinaryReader reader) => new(reader.ReadRatio(), reader.ReadRatio());
}
