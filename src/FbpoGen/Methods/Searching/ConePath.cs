namespace FbpoGen.Methods.Searching;

/// <summary>A cone as a task's path: its history, and then each ray's coordinates as integers.</summary>
internal static class ConePath
{
    /// <summary>Coordinates are multiples of two to the minus this, which makes every split exact.</summary>
    public const int MostPlaces = 52;

    private const long One = 1L << MostPlaces;
    private const int HistoryLength = 2;

    public static long ToInteger(double coordinate) => (long)(coordinate * One);

    public static int LengthFor(int dimension) => HistoryLength + dimension * dimension;

    public static long[] Of(Cone cone)
    {
        int dimension = cone.Rays.Length;
        long[] path = new long[LengthFor(dimension)];
        (path[0], path[1]) = cone.History;
        for (int k = 0; k < dimension * dimension; k++)
            path[HistoryLength + k] = ToInteger(cone.Rays[k / dimension].Direction[k % dimension]);
        return path;
    }

    public static void ReadRay(long[] path, int ray, Span<double> direction)
    {
        for (int i = 0; i < direction.Length; i++)
            direction[i] = (double)path[HistoryLength + ray * direction.Length + i] / One;
    }

    /// <summary>Whether the rays lie in one orthant and have 1-norm 1, which a corner's radius relies on.</summary>
    public static bool IsWellFormed(long[] path, int dimension)
    {
        if (path.Length != LengthFor(dimension))
            return false;
        long[][] rays = [.. path.Skip(HistoryLength).Chunk(dimension)];
        return rays.All(ray => ray.All(entry => entry is >= -One and <= One) && ray.Sum(Math.Abs) == One)
            && Enumerable.Range(0, dimension).All(i => rays.All(ray => ray[i] >= 0) || rays.All(ray => ray[i] <= 0));
    }
}
