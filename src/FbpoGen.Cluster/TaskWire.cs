using System.Reflection;
using FbpoGen.Scheduling;

namespace FbpoGen.Cluster;

/// <summary>The binary form of orders and outcomes.</summary>
internal static class TaskWire
{
    /// <summary>Both ends must be the same build, since nothing on the wire is versioned.</summary>
    public static string Build =>
        typeof(Wire).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void WriteOrder(BinaryWriter writer, TaskOrder order)
    {
        writer.WriteLong(order.Stage);
        writer.WriteList(order.Facts, Wire.WriteInteger);
        writer.WriteTask(order.Task);
        writer.WriteInteger(order.Incumbent);
        writer.WriteGoal(order.Goal);
        writer.WriteLong(order.Budget);
        writer.WriteLong(order.Limit);
    }

    public static TaskOrder ReadOrder(BinaryReader reader) => new(
        reader.ReadUpTo(int.MaxValue),
        reader.ReadList(Wire.ReadInteger),
        reader.ReadTask(),
        reader.ReadInteger(),
        reader.ReadGoal(),
        reader.ReadLong())
    {
        Limit = reader.ReadLong(),
    };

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
