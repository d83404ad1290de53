using System.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Intersecting;

/// <summary>
/// Finds the heaviest biclique by adding items one by one and intersecting their rows, as Zaki's Eclat does for frequent sets. Degrees
/// bound each branch. A task's path is a range of roots. With one root, it may go on to name a node by its children's numbers, and
/// then the first child of that node that is still to be searched.
/// </summary>
internal sealed class IntersectEngine(BicliquePart part, ItemTable table, long[] rootBounds) : BoundedEngine(table.Scale)
{
    public BigInteger? NoValue => part.NoValue;

    /// <summary>
    /// A rough estimate of visiting every set of items that share a few rows, if the edges fell at random. The bounds can save nearly
    /// all.
    /// </summary>
    public static double UnprunedSeconds(int[] sizes, int edges)
    {
        const double FewRows = 4, SecondsPerNode = 2e-7, SecondsPerRow = 5e-9;
        (int items, double rows) = (sizes.Min(), sizes.Max());
        double density = edges / (items * rows), sets = 1, seconds = 0;
        for (int size = 1; size <= items && rows >= FewRows && double.IsFinite(seconds); size++)
        {
            (sets, rows) = (sets * (items - size + 1) / size, rows * density);
            seconds += sets * (SecondsPerNode + SecondsPerRow * rows);
        }

        return seconds;
    }

    public long BoundOf(int root) => rootBounds[root];

    /// <summary>The task for some roots, each of which has so much of a share. There is none for no roots.</summary>
    public Subtask[] Range(int first, int end, double share) =>
        first == end ? [] : [new Subtask([first, end], share * (end - first)) { Bound = rootBounds[first..end].Max() }];

    public override ITaskWorker CreateWorker(StopSignal stop) => new IntersectWorker(this, table, stop);

    public override void WriteLayout(BinaryWriter writer, StopSignal stop)
    {
        writer.Write("intersect");
        writer.WriteIndices([table.Side, table.Scale.Exponent]);
    }

    protected override Subtask Root() => Range(0, table.Count, 1.0 / table.Count)[0];

    // A path is a range of roots. With just one, it may go on to a place below that root.
    protected override bool IsNode(Subtask task)
    {
        if (task.Path is not [long first, long end, .. var place])
            return false;
        bool isRange = first >= 0 && first < end && end <= table.Count;
        bool isPlace = end == first + 1 && Array.TrueForAll(place, child => child >= 0 && child <= table.Count);
        return isRange && (place is [] || isPlace);
    }
}
