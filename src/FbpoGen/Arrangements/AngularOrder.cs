namespace FbpoGen.Arrangements;

/// <summary>Sorts normals in a plane exactly, by their slope x / y.</summary>
internal sealed class AngularOrder(int capacity, WalkHost host)
{
    // Short enough to be sorted between two polls of the visitor.
    private const int LongestRun = 4096;

    private readonly int[] _rows = new int[capacity], _spare = new int[capacity];
    private readonly sbyte[] _ySigns = new sbyte[capacity];
    private readonly double[] _slopes = new double[capacity];
    private Tableau _plane = null!;
    private int _x, _y, _count;

    public ReadOnlySpan<int> Rows => _rows.AsSpan(0, _count);

    public void Reset(Tableau plane, int x, int y) => (_plane, _x, _y, _count) = (plane, x, y, 0);

    /// <summary>Adds a normal unless its y is zero, and returns the sign of its y.</summary>
    public int Add(int row)
    {
        int sign = _plane.Sign(row, _y);
        _ySigns[row] = (sbyte)sign;
        if (sign != 0)
        {
            _slopes[_count] = _plane.Estimate(row, _x) / _plane.Estimate(row, _y);
            _rows[_count++] = row;
        }

        return sign;
    }

    public int YSign(int row) => _ySigns[row];

    /// <summary>A merge sort with exact comparisons. Estimates order the rows first, so that it seldom has to merge.</summary>
    public void Sort()
    {
        for (int start = 0; start < _count && host.Spend(50L * Math.Min(LongestRun, _count)); start += LongestRun)
            Array.Sort(_slopes, _rows, start, Math.Min(LongestRun, _count - start));
        for (int run = 1; run < _count; run *= 2)
        {
            for (int middle = run; middle < _count && host.Spend(5); middle += 2 * run)
            {
                if (Compare(_rows[middle - 1], _rows[middle]) > 0)
                    Merge(middle - run, middle, Math.Min(middle + run, _count));
            }
        }
    }

    public int Compare(int row, int other) => _ySigns[row] * _ySigns[other] * _plane.CrossSign(row, other, _x, _y);

    private void Merge(int start, int middle, int end)
    {
        Array.Copy(_rows, start, _spare, start, middle - start);
        for (int left = start, right = middle, to = start; left < middle && host.Spend(20); to++)
            _rows[to] = right < end && Compare(_spare[left], _rows[right]) > 0 ? _rows[right++] : _spare[left++];
    }
}
