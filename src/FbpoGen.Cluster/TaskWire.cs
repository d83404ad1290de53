using FbpoGen.Scheduling;

namespace FbpoGen.Cluster;

/// <summary>The binary form of orders and outcomes.</summary>
internal static class TaskWire
{
    public static void WriteOrder(BinaryWriter writer, TaskOrder order)
    {
        writer.WriteLong(order.Stage);
        writer.WriteList(order.Facts, Wire.WriteInteger);
        writer.WriteTask(order.Task);
        writer.WriteInteger(order.Incumbent);
        writer.WriteRatio(order.Goal.Gap);
        writer.WriteRatio(order.Goal.Offset);
        writer.WriteLong(order.Budget);
    }

    public static TaskOrder ReadOrder(BinaryReader reader) => new(
        reader.ReadUpTo(int.MaxValue),
        reader.ReadList(Wire.ReadInteger),
        reader.ReadTask(),
        reader.ReadInteger(),
        new Goal(reader.ReadRatio(), reader.ReadRatio()),
        reader.ReadLong());

    public static void WriteOutcome(BinaryWriter writer, TaskOutcome outcome)
    {
        writer.Write(outcome.Better is not null);
        if (outcome.Better is not null)
            writer.WriteCandidate(outcome.Better);
        writer.WriteList(outcome.Rest, Wire.WriteTask);
        writer.WriteLong(outcome.Work);
        writer.WriteLong(outcome.Nodes);
        writer.WriteLong(outcome.ExactFallbacks);
    }

    public static TaskOutcome ReadOutcome(BinaryReader reader) => new(
        reader.ReadBoolean() ? reader.ReadCandidate() : null,
        reader.ReadList(Wire.ReadTask),
        reader.ReadLong(),
        reader.ReadLong(),
        reader.ReadLong());
}
