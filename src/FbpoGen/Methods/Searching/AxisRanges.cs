using FbpoGen.CompilerServices;
using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// How far a zonotope reaches along each axis, for keeping corners within that. A cost below the least that can be paid, times a huge
/// factor of another block, makes a bound useless. This only steers: <see cref="Corners{TKernel}.Radius"/> makes any point valid.
/// </summary>
internal sealed class AxisRanges<TKernel>
    where TKernel : struct, IKernel
{
    private const double Noise = 1e-12;

    private readonly double[] _least, _most, _furthest, _point;

    public AxisRanges(Zonotope zonotope)
    {
        int dimension = zonotope.Items.Dimension;
        double End(int axis, int sign)
        {
            double[] direction = new double[dimension];
            direction[axis] = sign;
            return sign * zonotope.TightSupport(direction, 0).Upper;
        }

        _least = [.. Enumerable.Range(0, dimension).Select(axis => End(axis, -1))];
        _most = [.. Enumerable.Range(0, dimension).Select(axis => End(axis, 1))];
        (_furthest, _point) = (new double[dimension], new double[dimension]);
    }

    /// <summary>A nearby corner that goes no further along any axis than the zonotope. Valid until the next call.</summary>
    public ReadOnlySpan<double> Clamp(Cone cone, ReadOnlySpan<double> corner, ReadOnlySpan<double> heights)
    {
        for (int axis = 0; axis < _point.Length; axis++)
        {
            bool isNegative = cone.IsNegativeAlong(axis);
            _furthest[axis] = isNegative ? _least[axis] : _most[axis];
            _point[axis] = isNegative ? Math.Max(corner[axis], _least[axis]) : Math.Min(corner[axis], _most[axis]);
        }

        for (int ray = 0; ray < _point.Length; ray++)
            Reach(cone.Rays[ray].Direction, heights[ray]);
        return _point;
    }

    // Makes up for what clamping has lost on one ray. The furthest point is a corner of the whole orthant, so a move toward it loses
    // nothing on the others. The axes that have most to give move most, which leaves tight those that hardly count here.
    private void Reach(double[] direction, double height)
    {
        double RoomAlong(int axis) => direction[axis] * (_furthest[axis] - _point[axis]);
        for (int round = 0; round < _point.Length; round++)
        {
            double shortfall = height - TKernel.Dot(_point, direction), squares = 0;
            for (int axis = 0; axis < _point.Length; axis++)
                squares += RoomAlong(axis) * RoomAlong(axis);
            if (!(shortfall > Noise * TKernel.Norm(_point) && squares > 0))
                return;
            for (int axis = 0; axis < _point.Length; axis++)
                _point[axis] += Math.Min(1, shortfall * RoomAlong(axis) / squares) * (_furthest[axis] - _point[axis]);
        }
    }
}
