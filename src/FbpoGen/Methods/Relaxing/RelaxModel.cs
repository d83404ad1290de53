using System.Diagnostics;
using FbpoGen.Geometry;
using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Relaxing;

/// <summary>A part as Relax sees it: its image with a form for each limited count, and its axes. All threads share it.</summary>
internal sealed class RelaxModel
{
    private readonly List<(ImageForm Form, double Low, double High)> _counts = [];
    private readonly ImageConstraint[] _linear;

    /// <param name="fitted">The part's image, with the layout's fits applied.</param>
    /// <param name="layout">The layout.</param>
    /// <param name="kernels">The arithmetic.</param>
    /// <param name="stop">Abandons the work.</param>
    /// <exception cref="OperationCanceledException">The solve is stopped.</exception>
    public RelaxModel(SpinImage fitted, RelaxLayout layout, MatrixKernels kernels, StopSignal stop)
    {
        Debug.Assert(layout.Directions.All(direction => direction.Length == fitted.Forms));
        (Layout, Kernels) = (layout, kernels);
        for (int j = 0; j < fitted.Blocks.Length; j++)
            AddCounts(j, fitted.Blocks[j]);
        Image = _counts is [] ? fitted : fitted.WithForms(_counts.Select(count => count.Form), stop);
        Items = Image.Blocks.Sum(block => block.Size);
        _linear = Array.FindAll(Image.Constraints, IsAxis);
        Sides = [.. Image.Constraints.Where(constraint => !IsAxis(constraint)).SelectMany(Side.Of)];
        double[][] directions = Array.ConvertAll(layout.Directions, direction => WithCounts(direction, fitted));
        Axes = new Axes(Image.Forms, directions, Array.ConvertAll(_linear, AxisOf));
        RootErrors = ErrorsWith(AllFree());
        RootRemainder = RootErrors.Value - Image.Errors.Value;
    }

    public RelaxLayout Layout { get; }

    public MatrixKernels Kernels { get; }

    public SpinImage Image { get; }

    public int Items { get; }

    public Axes Axes { get; }

    /// <summary>The ends of the constraints that are no axes.</summary>
    public Side[] Sides { get; }

    /// <summary>A node has a price for each axis, and then one for each side.</summary>
    public int Prices => Axes.Count + Sides.Length;

    /// <summary>The result of <see cref="ErrorsWith"/> with nothing fixed, which holds for every node.</summary>
    public (double Value, double[][] Gains) RootErrors { get; }

    /// <summary>How much of that value is the remainders'.</summary>
    public double RootRemainder { get; }

    /// <summary>
    /// A block with more groups than this has a form for its total only. Fixing by gains still heeds them all, but that rule does not
    /// hold beside a constraint.
    /// </summary>
    public static int MostCountedGroups(ImageBlock block) => block.IsConstrained ? 160 : 16;

    /// <summary>How far the part's values and gains can be from the image's, on the selections that have some fixed spins.</summary>
    public (double Value, double[][] Gains) ErrorsWith(sbyte[][] spins)
    {
        if (Image.Remainders is [])
            return (Image.Errors.Value, Image.Errors.Gains.Value);
        double[][] gains = Array.ConvertAll(Image.Errors.Gains.Value, errors => (double[])[.. errors]);
        return ((Image.Errors.Value + Image.Remainders.Sum(remainder => remainder.Bound(spins, gains))) * Rounding.Up, gains);
    }

    public RelaxNode? NodeOf(Subtask task) => RelaxNode.Of(task, Image, Axes.Count, Prices);

    public RelaxNode Root()
    {
        double[] low = new double[Axes.Count], high = new double[Axes.Count];
        Array.Fill(low, double.NegativeInfinity);
        Array.Fill(high, double.PositiveInfinity);
        var root = new RelaxNode(AllFree(), new FirstEllipsoid(Image, Kernels).Weights, low, high, new double[Prices]);
        foreach ((ImageForm form, double least, double most) in _counts)
        {
            int axis = Image.NumberOf(form);
            (low[axis], high[axis], root.Prices[axis]) = (least, most, FirstPrice(axis, root));
        }

        for (int k = 0; k < _linear.Length; k++)
            (low[Axes.FirstSum + k], high[Axes.FirstSum + k]) = _linear[k].Range;
        for (int axis = Axes.FirstSum; axis < Axes.Count; axis++)
            root.Prices[axis] = FirstPrice(axis, root);
        root.Prices.AsSpan(Axes.Count).Fill(root.Weights.Sum());

        // A symmetry negates what the items add along an axis, so some optimum is on the upper side of the centre.
        foreach (int axis in MirroredAxes())
            low[axis] = axis < Axes.Forms ? Image.Centre[axis] : 0;
        return root;
    }

    // An axis has one number for each form, and adding two would round.
    private static bool IsAxis(ImageConstraint constraint) =>
        constraint.IsLinear && constraint.Terms.DistinctBy(term => term.Forms[0]).Count() == constraint.Terms.Length;

    // A range can matter about as much as the items that move along its axis do.
    private double FirstPrice(int axis, RelaxNode root)
    {
        double[] moves = new double[Items];
        for (int j = 0, first = 0; j < Image.Blocks.Length; first += Image.Blocks[j++].Size)
            Kernels.Combine(moves.AsSpan(first, Image.Blocks[j].Size), Image.Blocks[j].Of(Axes.All[axis]), Image.Blocks[j].Weights);
        return root.Weights.Where((_, item) => moves[item] != 0).Sum();
    }

    private double[] AxisOf(ImageConstraint constraint)
    {
        double[] axis = new double[Image.Forms];
        Array.ForEach(constraint.Terms, term => axis[term.Forms[0]] = term.Coefficient);
        return axis;
    }

    private sbyte[][] AllFree() => Array.ConvertAll(Image.Blocks, block => new sbyte[block.Size]);

    private IEnumerable<int> MirroredAxes()
    {
        IntegerProblem problem = Image.Problem;
        if (Axes.Count > Axes.Forms)
            return SignSymmetry.NegatesAll(problem) && Array.TrueForAll(Image.Centre, centre => centre == 0) ? [Axes.Forms] : [];
        if (problem.Originals < problem.Blocks.Length)
            return [];
        bool[] isMirrored = new SignSymmetry(problem).Find(Indices.Below(problem.Blocks.Length));
        return Image.Blocks.Where((_, j) => isMirrored[j]).Select(block => block.FirstForm);
    }

    private void AddCounts(int block, ImageBlock source)
    {
        GroupLimits? limits = source.Limits;
        void Add(int[] items, CountRange range)
        {
            if (!range.Binds(items.Length))
                return;
            long[] weights = new long[limits.GroupOf.Length];
            Array.ForEach(items, item => weights[item] = 1);
            var count = new IntegerForm(IntegerVector.Own(weights), 0);
            int exponent = -FormImages.ExponentOf(count);
            _counts.Add((ImageForm.Of(block, count), Math.ScaleB(range.Least, exponent), Math.ScaleB(range.Most, exponent)));
        }

        if (limits is null)
            return;
        bool countsGroups = limits.Groups.Length > 1 && limits.Groups.Length <= MostCountedGroups(source);
        if (!countsGroups || limits.TotalBinds)
            Add(Indices.Below(limits.GroupOf.Length), limits.Total);
        foreach ((int[] items, CountRange range) in countsGroups ? limits.Members().Zip(limits.Groups) : [])
            Add(items, range);
    }

    // The counts come last in each block, and no direction has a share in them.
    private double[] WithCounts(double[] direction, SpinImage fitted)
    {
        double[] longer = new double[Image.Forms];
        for (int j = 0; j < fitted.Blocks.Length; j++)
            fitted.Blocks[j].Of(direction).CopyTo(Image.Blocks[j].Of(longer));
        return longer;
    }
}
