using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// A node's objective, Constant + sᵀCs over its own spins, with its priced triangles. One instance serves one thread.
/// </summary>
internal sealed class NodeForm(CouplingImage image)
{
    private readonly Matrix _couplings = new(image.Count, image.Count);

    public int Count { get; private set; }

    public double Constant { get; private set; }

    public Matrix Couplings => _couplings.Corner(Count, Count);

    public List<Triangle> Triangles { get; } = [];

    /// <summary>About the root mean square of the entries of C. It is positive.</summary>
    public double TypicalCoupling { get; private set; }

    /// <summary>
    /// With P the sum of the prices, no value in the node is above <see cref="Constant"/> + P + sᵀ(C + priced triangles)s. This is
    /// that constant part, raised to cover the roundings in it and in the matrix that <see cref="WriteNegated"/> writes.
    /// </summary>
    public double PricedConstant()
    {
        double prices = 0;
        foreach (Triangle triangle in Triangles)
            prices += triangle.Price;

        // No number passes through more additions than there are entries and triangles. A price goes into the matrix three times.
        double roundings = image.Entries + Triangles.Count + 4.0;
        return Constant + prices + Rounding.Step * roundings * (image.Mass + 4 * prices);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(SemidefiniteNode node)
    {
        (Count, Constant) = (node.Count, image.Offset);
        Matrix couplings = Couplings;
        couplings.Clear();
        for (int spin = 0; spin < image.Count; spin++)
        {
            ReadOnlySpan<int> neighbours = image.Neighbours(spin);
            ReadOnlySpan<double> weights = image.Weights(spin);
            Literal own = node.Literals[spin];
            for (int k = 0; k < neighbours.Length; k++)
            {
                Literal other = node.Literals[neighbours[k]];
                double weight = own.Sign * other.Sign * weights[k];
                if (own.Spin == other.Spin)
                    Constant += weight;
                else if (own.Spin < other.Spin)
                    couplings[other.Spin, own.Spin] = couplings[own.Spin, other.Spin] += weight;
            }
        }

        TypicalCoupling = Rounding.LeastMass;
        for (int spin = 0; spin < Count; spin++)
            TypicalCoupling += Doubles.Norm(couplings[spin]) / (Count * Math.Sqrt(Count));
        Triangles.Clear();
        Triangles.AddRange(node.Triangles);
    }

    /// <summary>Writes −(C + priced triangles).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteNegated(Matrix target)
    {
        for (int i = 0; i < Count; i++)
            Doubles.Scale(target[i], Couplings[i], -1);
        foreach (ref Triangle triangle in CollectionsMarshal.AsSpan(Triangles))
            triangle.AddTo(target, -triangle.Price);
    }
}
