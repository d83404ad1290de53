namespace FbpoGen.Numerics;

internal static class Indices
{
    /// <summary>
    /// 0 to count − 1. Unlike <see cref="Enumerable.Range"/> it needs no compiling at run time, which tiny solves notice.
    /// </summary>
    public static int[] Below(int count)
    {
        int[] indices = new int[count];
        for (int k = 0; k < count; k++)
            indices[k] = k;
        return indices;
    }
}
