using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>Finds the triangle inequalities that a matrix of inner products violates most. One instance serves one thread.</summary>
internal sealed class Separator
{
    private const double LeastViolation = 0.02;

    private readonly HashSet<int> _known = [];
    private readonly List<Triangle> _found = [];
    private readonly List<double> _violations = [];

    public static long Work(long spins) => spins * spins * (spins / 12 + 12);

    /// <summary>Adds up to so many that are new. Each two spins offer only their worst, which spreads the choice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(List<Triangle> triangles, Matrix products, int most)
    {
        _known.Clear();
        _found.Clear();
        _violations.Clear();
        foreach (Triangle triangle in triangles)
            _known.Add(triangle.Key);
        for (int first = 0; first < products.Rows; first++)
        {
            for (int second = first + 1; second < products.Rows; second++)
                OfferWorst(products, first, second);
        }

        int[] order = Indices.Below(_found.Count);
        Largest.MoveToFront(CollectionsMarshal.AsSpan(_violations), order, most);
        foreach (int place in order.AsSpan(0, Math.Min(most, order.Length)))
            triangles.Add(_found[place]);
    }

    // With products a, b and c, the third spin's worse sign leaves the slacks 1 + a − |b + c| and 1 − a − |b − c|.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void OfferWorst(Matrix products, int first, int second)
    {
        ReadOnlySpan<double> ofFirst = products[first], ofSecond = products[second];
        (double product, double worst, Triangle found) = (ofFirst[second], LeastViolation, default);
        for (int third = second + 1; third < ofFirst.Length; third++)
        {
            third = SkipSatisfied(ofFirst, ofSecond, third, product, worst);
            for (int sign = -1; sign <= 1 && third < ofFirst.Length; sign += 2)
            {
                double sum = ofFirst[third] + sign * ofSecond[third], violation = Math.Abs(sum) - 1 - sign * product;
                var next = new Triangle(first, second, third, sign, sum > 0 ? -1 : 1);
                if (violation > worst && !_known.Contains(next.Key))
                    (worst, found) = (violation, next);
            }
        }

        if (worst == LeastViolation)
            return;
        _found.Add(found);
        _violations.Add(worst);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SkipSatisfied(
        ReadOnlySpan<double> ofFirst, ReadOnlySpan<double> ofSecond, int third, double product, double worst)
    {
        Vector<double> sumLimit = new(worst + 1 + product), differenceLimit = new(worst + 1 - product);
        for (; third + Vector<double>.Count <= ofFirst.Length; third += Vector<double>.Count)
        {
            Vector<double> b = new(ofFirst[third..]), c = new(ofSecond[third..]);
            if (Vector.GreaterThanAny(Vector.Abs(b + c), sumLimit) || Vector.GreaterThanAny(Vector.Abs(b - c), differenceLimit))
                break;
        }

        return third;
    }
}
