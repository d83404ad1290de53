using System.Numerics;
using FbpoGen.Presolve;
using FbpoGen.Scheduling;

namespace FbpoGen.Methods.Exhaustive;

/// <summary>An exact method for one part of an explicit polynomial.</summary>
internal abstract class PolynomialEngine(PolynomialPart part) : IEngine
{
    public PolynomialPart Part => part;

    /// <summary>A rough estimate for one core, or infinity when the method does not take a part this large.</summary>
    public abstract double EstimatedSeconds { get; }

    public static PolynomialEngine For(PolynomialPart part) =>
        part.Size > GrayWalk.InnerSize && part.IsQuadratic ? new QuadraticWalk(part) : new GrayWalk(part);

    public abstract Stage Begin(Candidate best);

    public abstract Stage? Advance(Stage stage, Candidate best);

    public abstract Stage? Resume(Stage saved);

    /// <summary>
    /// A worker on the narrowest integers that hold every sum, with four bits to spare for the spin form and the bounds.
    /// </summary>
    public ITaskWorker CreateWorker(StopSignal stop) => part.Magnitude.GetBitLength() switch
    {
        < 28 => CreateWorker<int>(stop),
        < 60 => CreateWorker<long>(stop),
        < 124 => CreateWorker<Int128>(stop),
        _ => CreateWorker<BigInteger>(stop),
    };

    public virtual BigInteger Bound(Stage stage, Candidate best, BigInteger proved, TimeSpan allowance) => proved;

    public virtual double ShareDone(Stage stage) => Math.Clamp(1 - stage.Open.Sum(task => task.Share), 0, 1);

    public abstract void WriteLayout(BinaryWriter writer, StopSignal stop);

    protected abstract ITaskWorker CreateWorker<T>(StopSignal stop)
        where T : struct, IBinaryInteger<T>;
}
