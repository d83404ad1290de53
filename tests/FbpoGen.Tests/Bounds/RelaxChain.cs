using FbpoGen.Images;
using FbpoGen.Matrices;
using FbpoGen.Methods.Relaxing;
using FbpoGen.Presolve;
using Rationals;
using static FbpoGen.Tests.Bounds.Exactly;

namespace FbpoGen.Tests.Bounds;

/// <summary>Each step of Relax's proof for one node and one pass, laid open. The node has one axis besides the forms.</summary>
internal sealed class RelaxChain
{
    public RelaxChain(IntegerProblem part, Random random)
    {
        Random = random;
        Image = SpinImage.Of(part, Never);
        Model = new RelaxModel(Image, new RelaxLayout([], [random.Vector(Image.Forms)]), SampleImage.Kernels, Never);
        Node = Model.Root();
        Tightener = new Tightener(Model, Never);
        Assert.True(Tightener.TryLoad(Node));
        Lagrangian = new Lagrangian(Model.Axes, [], Model.Kernels);
        Form = new RoundForm(Forms, Model.Kernels);
        Pass = new Pass(Forms, Model.Items, Model.Axes.Count);
        Region = new Region(Model.Axes, Model.Kernels);
    }

    public Random Random { get; }

    public SpinImage Image { get; }

    public int Forms => Image.Forms;

    public RelaxModel Model { get; }

    public RelaxNode Node { get; }

    public Tightener Tightener { get; }

    public FreeSpins Free => Tightener.Free;

    public Expansion Expansion => Tightener.Expansion;

    public Lagrangian Lagrangian { get; }

    public RoundForm Form { get; }

    public Pass Pass { get; }

    public Region Region { get; }

    public static RelaxChain Of(int seed, int[] sizes, int terms, int bits = 40)
    {
        var random = new Random(seed);
        return new RelaxChain(SampleImage.Part(random, sizes, terms, bits), random);
    }

    /// <summary>The value of Constant + 2⟨linear, x⟩ + xᵀ square x, where the square's upper triangle counts.</summary>
    public static Rational Quadratic(double constant, Rational[] linear, Matrix square, Rational[] x) =>
        Exactly.Of(constant) + 2 * Dot(linear, x)
        + x.SelectMany((a, i) => x.Select((b, j) => a * b * Exactly.Of(square[Math.Min(i, j), Math.Max(i, j)]))).Sum();

    /// <summary>
    /// Takes every step, with the node's ranges and multipliers as they stand. The region's squared radius is the gap.
    /// </summary>
    public RelaxChain Prove(double gap = 0)
    {
        Expansion.On(Free.Centre, Node.Low, Node.High);
        Lagrangian.Load(Node, Free.Centre, Expansion, imageError: 0);
        Node.Weights.CopyTo(Pass.Multipliers, 0);
        Array.ConvertAll(Lagrangian.Priced, axis => Node.Prices[axis]).CopyTo(Pass.Multipliers, Free.Count);
        var merit = new Merit(Free, Lagrangian, Model, Never);
        merit.Begin(double.PositiveInfinity, threshold: -1, sharpness: 1);
        Assert.True(merit.TryEvaluate(Pass));
        merit.Differentiate(Pass);
        Form.Load(Lagrangian, Pass.Ellipsoid, Free);
        Region.Load(Pass, Free.Centre, Pass.Certificate.Bound - gap);
        return this;
    }

    /// <summary>What a random selection adds to the centre.</summary>
    public Rational[] RandomMove() => Exactly.Of(Image.Point(Image.Spins(Random))).Plus(Exactly.Of(Free.Centre), -1);

    /// <summary>A random y, just within the ball.</summary>
    public Rational[] RandomRound()
    {
        double[] y = Random.Vector(Forms);
        double scale = 0.999 * Math.Sqrt(Pass.Ellipsoid.Total / y.Sum(entry => entry * entry));
        return Exactly.Of(Array.ConvertAll(y, entry => entry * scale));
    }
}
