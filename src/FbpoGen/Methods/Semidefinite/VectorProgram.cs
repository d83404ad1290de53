using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FbpoGen.Matrices;

namespace FbpoGen.Methods.Semidefinite;

/// <summary>
/// A node's relaxation, in which each spin is a unit vector and each product of spins an inner product (Burer and Monteiro). Its merit
/// is the augmented Lagrangian: a triangle's price rises with its violation, and falls with its slack. It only steers.
/// One instance serves one thread.
/// </summary>
internal sealed class VectorProgram(NodeForm form, MatrixKernels kernels, int size, int dimension)
{
    private readonly Matrix _vectors = new(dimension, size), _pulls = new(dimension, size);
    private readonly Matrix _products = new(size, size), _priced = new(size, size);

    /// <summary>How fast prices follow the slacks.</summary>
    public double Stiffness { get; set; }

    /// <summary>The inner products at the point that was evaluated last.</summary>
    public Matrix Products => _products.Corner(form.Count, form.Count);

    /// <summary>The work of an evaluation.</summary>
    public long Work => (long)form.Count * form.Count * (dimension + 4) / 8 + 12L * form.Count * dimension + 8L * form.Triangles.Count;

    /// <summary>Fills in a point's merit, duals and slope from its vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(VectorPoint point)
    {
        int n = form.Count, run = SpinVectors.RunFor(n);
        Matrix vectors = _vectors.Corner(dimension, n), pulls = _pulls.Corner(dimension, n), priced = _priced.Corner(n, n);
        Matrix products = Products;
        for (int k = 0; k < dimension; k++)
            point.Vectors.AsSpan(k * run, n).CopyTo(vectors[k]);
        kernels.MultiplyTransposed(products, vectors, vectors);

        form.Couplings.CopyTo(priced);
        double prices = 0, squaredChanges = 0;
        foreach (ref Triangle triangle in CollectionsMarshal.AsSpan(form.Triangles))
        {
            double price = NextPrice(triangle, products), change = price - triangle.Price;
            squaredChanges += change * change;
            prices += price;
            triangle.AddTo(priced, price);
        }

        kernels.Multiply(pulls, vectors, priced);
        for (int k = 0; k < dimension; k++)
        {
            pulls[k].CopyTo(point.Slope.AsSpan(k * run));
            point.Slope.AsSpan(k * run + n, run - n).Clear();
        }

        SpinVectors.Project(point.Slope, point.Vectors, point.Duals, run, dimension * run);
        point.Merit = point.SumOfDuals(n) + prices + squaredChanges / (2 * Stiffness);
    }

    /// <summary>Takes the prices of the point that was evaluated last, and drops the triangles that have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdatePrices()
    {
        Matrix products = Products;
        foreach (ref Triangle triangle in CollectionsMarshal.AsSpan(form.Triangles))
            triangle.Price = NextPrice(triangle, products);
        form.Triangles.RemoveAll(triangle => !(triangle.Price > 0));
    }

    // Half of x + |x| is the larger of x and 0, without a branch to mispredict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NextPrice(in Triangle triangle, Matrix products)
    {
        double price = triangle.Price - Stiffness * triangle.Slack(products);
        return (price + Math.Abs(price)) / 2;
    }
}

/// <summary>
/// A vector for each spin, as <see cref="SpinVectors"/> lays them out, and what a <see cref="VectorProgram"/> makes of them.
/// </summary>
internal sealed class VectorPoint(int size, int dimension)
{
    public double[] Vectors { get; } = new double[dimension * SpinVectors.RunFor(size)];

    /// <summary>Half of the merit's gradient, across the vectors.</summary>
    public double[] Slope { get; } = new double[dimension * SpinVectors.RunFor(size)];

    /// <summary>The pull along each vector. At the best point, these are the duals of the unit lengths.</summary>
    public double[] Duals { get; } = new double[SpinVectors.RunFor(size)];

    public double Merit { get; set; }

    public double SumOfDuals(int spins)
    {
        double sum = 0;
        foreach (double dual in Duals.AsSpan(0, spins))
            sum += dual;
        return sum;
    }
}
