using System.Runtime.CompilerServices;
using FbpoGen.CompilerServices;
using FbpoGen.Geometry;

namespace FbpoGen.Methods.Searching;

/// <summary>
/// Makes and splits one block's cones. How a cone splits depends on its rays alone, so what is cached never changes a result.
/// An inner block keeps its cones from one parent to the next, as far as memory allows.
/// </summary>
internal sealed class ConeTree<TKernel>
    where TKernel : struct, IKernel
{
    private const int OutermostBytes = 4 << 20, InnerBytes = 32 << 20, ManyOpen = 256, WeightedPlaces = 24;

    private readonly Zonotope _zonotope;
    private readonly int _dimension, _lastSign, _keptCones;
    private readonly bool _hasOwnAxes, _isLimited;
    private readonly RayCache<TKernel> _rays;
    private readonly Pool<Cone> _cones;
    private readonly Cone?[] _roots;
    private readonly double[] _direction;

    public ConeTree(Level level)
    {
        LevelPlan plan = level.Plan;
        int dimension = _dimension = plan.Forms.Rank, bytes = level.Depth == 0 ? OutermostBytes : InnerBytes;
        (_zonotope, _lastSign, _direction) = (level.Zonotope, plan.LastSign, new double[dimension]);
        (_hasOwnAxes, _isLimited) = (plan.OwnAxes.Any, level.Image.Limits is not null);
        _rays = new RayCache<TKernel>(_zonotope, Math.Max(1024, bytes / (160 + 24 * dimension + 8 * _zonotope.SignWords)));
        _cones = new Pool<Cone>(() => new Cone(dimension));
        _keptCones = level.Depth == 0 ? 0 : bytes / (128 + 8 * dimension * (dimension + 3));
        _roots = new Cone?[level.Depth == 0 ? 0 : plan.Orthants];
    }

    /// <summary>Where the pools stand, for <see cref="Release"/>.</summary>
    public (int Cones, int Rays) Mark => (_cones.Count, _rays.Count);

    /// <summary>Whether cones that are made now can be kept.</summary>
    private bool HasRoom => _cones.Count + 2 <= _keptCones && !_rays.IsFull;

    /// <summary>Starts afresh if the cache is full. No cone may be in use.</summary>
    public void Trim()
    {
        if (_keptCones == 0 ? !_rays.IsFull : HasRoom)
            return;
        _rays.Clear();
        _cones.Count = 0;
        Array.Clear(_roots);
    }

    /// <summary>Takes back cones that were not kept, and their rays.</summary>
    public void Release((int Cones, int Rays) mark)
    {
        _cones.Count = mark.Cones;
        _rays.Release(mark.Rays);
    }

    /// <summary>
    /// The orthant with a minus sign for each set bit. <paramref name="isKept"/> says whether it outlives its mark.
    /// </summary>
    public Cone Root(int orthant, out bool isKept)
    {
        isKept = true;
        if (orthant < _roots.Length && _roots[orthant] is { } known)
            return known;
        Cone cone = Take((Cone.Crowded, 0));
        for (int i = 0; i < _dimension; i++)
        {
            Array.Clear(_direction);
            _direction[i] = i == _dimension - 1 && _lastSign != 0 ? _lastSign : 1 - 2 * (orthant >> i & 1);
            cone.Rays[i] = _rays.Get(_direction);
        }

        Corners<TKernel>.Solve(cone);
        isKept = HasRoom;
        if (isKept)
            _roots[orthant] = cone;
        return cone;
    }

    /// <summary>The cone that a <see cref="ConePath"/> names.</summary>
    public Cone Load(long[] path)
    {
        Cone cone = Take(((int)path[0], (int)path[1]));
        for (int ray = 0; ray < _dimension; ray++)
        {
            ConePath.ReadRay(path, ray, _direction);
            cone.Rays[ray] = _rays.Get(_direction);
        }

        Corners<TKernel>.Solve(cone);
        return cone;
    }

    /// <summary>Picks the edge over which the vertex moves most, and counts the open items unless they are plainly many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Examine(Cone cone)
    {
        Ray[] rays = cone.Rays;
        int dimension = Vectors<TKernel>.Length(_dimension), a = 0, b = 0;
        double best = 0, noise = _zonotope.Items.TotalMass * 1e-13;
        for (int i = 1; i < dimension; i++)
        {
            ReadOnlySpan<double> vertex = rays[i].Vertex.AsSpan(0, dimension), unit = rays[i].Unit.AsSpan(0, dimension);
            for (int k = 0; k < i; k++)
            {
                double score = TKernel.DotOfDifferences(
                    vertex, rays[k].Vertex.AsSpan(0, dimension), unit, rays[k].Unit.AsSpan(0, dimension));
                if (_hasOwnAxes)
                    score = Bend(score, TKernel.Dot(vertex, unit) - TKernel.Dot(rays[k].Vertex, unit));
                if (score > best)
                    (best, a, b) = (score, i, k);
            }
        }

        double length = Math.Sqrt(SquaredLength(rays[a], rays[b]));
        if (best <= noise * length)
            (a, b, length) = LongestEdge(rays);
        cone.Edge = (a, b);

        // No item adds more than its own length times the edge's to the score. A cone that is narrower than the cells
        // would be in general position is counted in full, since only a degenerate flat can crowd it.
        bool isNarrow = length * _zonotope.Items.Items < 4;
        int open = !isNarrow && best > (dimension + 2) * _zonotope.Items.LongestItem * length
            ? ManyOpen
            : _zonotope.CountOpen(rays, isNarrow ? int.MaxValue : ManyOpen);
        cone.Open = !isNarrow && open >= ManyOpen ? Cone.Crowded : open;
        (int fewest, int stalled) = cone.History;

        // Under limits the count is rough, and stands still while the rays' few choices have none in common.
        bool isTelling = cone.Open != Cone.Crowded && (isNarrow || !_isLimited);
        cone.History = cone.Open < fewest ? (cone.Open, 0) : (fewest, isTelling ? stalled + 1 : stalled);
    }

    /// <summary>Whether the middle of an examined cone's edge can be represented exactly.</summary>
    public static bool CanSplit(Cone cone) =>
        cone.Edge.A != cone.Edge.B
            && Math.Max(cone.Rays[cone.Edge.A].Places, cone.Rays[cone.Edge.B].Places) < ConePath.MostPlaces;

    /// <summary>Splits an examined cone, and keeps the halves in it if there is room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Cone First, Cone Second) Split(Cone cone)
    {
        // The share that bisects the angle, in 32nds. It adds at most five binary places, and a half adds one, so the
        // new ray is computed without rounding and the halves tile the cone exactly.
        (int a, int b) = cone.Edge;
        Ray first = cone.Rays[a], second = cone.Rays[b];
        double share = Math.Max(first.Places, second.Places) > WeightedPlaces
            ? 0.5
            : Math.Round(32 * second.Length / (first.Length + second.Length)) / 32;
        Span<double> direction = Vectors<TKernel>.Row(_direction, 0, _dimension);
        TKernel.Scale(share, first.Direction, direction);
        TKernel.AddScaled(direction, 1 - share, second.Direction, direction);

        bool isKept = HasRoom;
        Ray middle = _rays.Get(direction);
        (Cone First, Cone Second) halves = (Take(cone.History), Take(cone.History));
        Corners<TKernel>.Halve(cone, a, b, share, middle, halves.First);
        Corners<TKernel>.Halve(cone, b, a, 1 - share, middle, halves.Second);
        if (isKept)
            cone.Halves = halves;
        return halves;
    }

    // An edge's score is the sum of what each end loses by taking the other's vertex. On an own axis many vertices tie, and one end
    // may lose nothing, so that the support function is straight along the edge. This is the score where the two lose alike, and
    // falls to zero with the smaller loss.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Bend(double score, double loss) => loss > 0 && loss < score ? 4 * loss * (score - loss) / score : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaredLength(Ray a, Ray b) => TKernel.DotOfDifferences(a.Unit, b.Unit, a.Unit, b.Unit);

    private static (int A, int B, double Length) LongestEdge(Ray[] rays)
    {
        (int A, int B, double Square) longest = default;
        for (int i = 1; i < rays.Length; i++)
        {
            for (int k = 0; k < i; k++)
            {
                double square = SquaredLength(rays[i], rays[k]);
                if (square > longest.Square)
                    longest = (i, k, square);
            }
        }

        return (longest.A, longest.B, Math.Sqrt(longest.Square));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Cone Take((int Fewest, int Stalled) history)
    {
        Cone cone = _cones.Take();
        (cone.Halves, cone.Open, cone.History) = (null, -1, history);
        return cone;
    }
}
