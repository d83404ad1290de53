using System.Runtime.InteropServices;

namespace FbpoGen.Modeling.Polynomials;

internal sealed class IndexListComparer : IEqualityComparer<int[]>
{
    public static IndexListComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(obj.AsSpan()));
        return hash.ToHashCode();
    }
}
