using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;
using FbpoGen.Numerics;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// A cone's corner is any point w with ⟨w, r⟩ ≥ h(r) on each ray r. The support function h is convex, so ⟨w, λ⟩ ≥ h(λ) on
/// the whole cone: with the block fixed at w, the child instance bounds every assignment whose gradient lies in the cone.
/// Corners are found approximately, and made valid by <see cref="Radius"/>.
/// </summary>
internal static class Corners<TKernel>
    where TKernel : struct, IKernel
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Row(Cone cone, int row) => Vectors<TKernel>.Row(cone.Rows, row, cone.Rays.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Dual(Cone cone, int ray) => Row(cone, Cone.FirstDualRow + ray);

    /// <summary>
    /// How far a point must be allowed to move, in every coordinate, to reach the given heights on all rays. The orthant's
    /// sign vector s has ⟨s, r⟩ = 1 on every ray, so adding t × s makes up any shortfall of t. NaN if the point is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Radius(Ray[] rays, ReadOnlySpan<double> heights, ReadOnlySpan<double> point)
    {
        int dimension = Vectors<TKernel>.Length(rays.Length);
        point = point[..dimension];
        double shortfall = 0;
        for (int i = 0; i < dimension; i++)
        {
            // Summing the positive parts is a little more than their maximum, and needs no branch.
            double gap = heights[i] - TKernel.Dot(point, rays[i].Direction.AsSpan(0, dimension));
            shortfall += gap + Math.Abs(gap);
        }

        return 0.5 * shortfall * Rounding.Up + (dimension + 1) * Rounding.Step * TKernel.Norm(point);
    }

    /// <summary>Finds the dual basis and the corner of a cone whose rays are set, by Gauss-Jordan elimination.</summary>
    public static void Solve(Cone cone)
    {
        int dimension = cone.Rays.Length;
        for (int i = 0; i < dimension; i++)
        {
            Dual(cone, i).Clear();
            Dual(cone, i)[i] = 1;
        }

        for (int i = 0; i < dimension; i++)
            MakeDual(cone, i);

        // Starting from a vertex keeps the multiples of the dual basis, which is long in a narrow cone, small.
        Span<double> corner = Row(cone, Cone.CornerRow);
        cone.Rays[0].Vertex.CopyTo(corner);
        for (int i = 0; i < dimension; i++)
        {
            Ray ray = cone.Rays[i];
            Row(cone, Cone.HeightsRow)[i] = ray.Height;
            LoopingKernel.AddScaled(corner, ray.Height - LoopingKernel.Dot(corner, ray.Direction), Dual(cone, i), corner);
        }

        cone.Radius = Radius(cone.Rays, Row(cone, Cone.HeightsRow), corner);
    }

    /// <summary>
    /// Makes the half of a cone in which a ray gives way to <c>middle</c> = share × that ray + (1 − share) × another.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Halve(Cone whole, int replaced, int other, double share, Ray middle, Cone half)
    {
        whole.Rays.AsSpan().CopyTo(half.Rays);
        whole.Rows.AsSpan().CopyTo(half.Rows);
        half.Rays[replaced] = middle;
        Span<double> corner = Row(half, Cone.CornerRow), heights = Row(half, Cone.HeightsRow), dual = Dual(half, replaced);
        heights[replaced] = middle.Height;
        TKernel.Scale(1 / share, dual, dual);
        TKernel.AddScaled(Dual(half, other), share - 1, dual, Dual(half, other));
        TKernel.AddScaled(corner, middle.Height - TKernel.Dot(corner, middle.Direction), dual, corner);
        half.Radius = Radius(half.Rays, heights, corner);
    }

    private static void MakeDual(Cone cone, int ray)
    {
        double[] direction = cone.Rays[ray].Direction;
        int best = ray;
        for (int k = ray + 1; k < direction.Length; k++)
        {
            if (Math.Abs(LoopingKernel.Dot(Dual(cone, k), direction)) > Math.Abs(LoopingKernel.Dot(Dual(cone, best), direction)))
                best = k;
        }

        Span<double> pivot = Dual(cone, ray), swapped = Dual(cone, best);
        for (int i = 0; i < pivot.Length; i++)
            (pivot[i], swapped[i]) = (swapped[i], pivot[i]);
        LoopingKernel.Scale(1 / LoopingKernel.Dot(pivot, direction), pivot, pivot);
        for (int k = 0; k < direction.Length; k++)
        {
            if (k != ray)
                LoopingKernel.AddScaled(Dual(cone, k), -LoopingKernel.Dot(Dual(cone, k), direction), pivot, Dual(cone, k));
        }
    }
}
