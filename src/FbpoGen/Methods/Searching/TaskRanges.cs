using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Searching;

/// <summary>Tasks that stand for a range of numbered pieces: orthants, or those of an arrangement.</summary>
internal static class TaskRanges
{
    /// <summary>Up to <paramref name="tasks"/> tasks of nearly equal length that cover a range.</summary>
    public static IEnumerable<Subtask> Split(long first, long count, int tasks, double sharePerPiece)
    {
        for (long left = Math.Min(tasks, count); left > 0; left--)
        {
            long length = count / left;
            yield return new Subtask([first, length], length * sharePerPiece);
            (first, count) = (first + length, count - length);
        }
    }
}
