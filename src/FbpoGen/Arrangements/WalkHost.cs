using FbpoGen.CompilerServices;
using FbpoGen.Scheduling;

namespace FbpoGen.Arrangements;

/// <summary>
/// A walk's kernel and visitor behind virtual calls, so that the walk is compiled once and not for every pair of them.
/// This base class has the looping kernel and no visitor.
/// </summary>
internal class WalkHost
{
    private readonly WorkMeter _meter;

    public WalkHost() => _meter = new WorkMeter(() => !KeepGoing());

    public bool IsStopped => _meter.IsStopped;

    /// <inheritdoc cref="WorkMeter.Spend"/>
    public bool Spend(long work) => _meter.Spend(work);

    public void Report(ReadOnlySpan<ulong> positive)
    {
        if (!IsStopped && !Visit(positive))
            _meter.Stop();
    }

    /// <inheritdoc cref="IArrangementKernel.Eliminate"/>
    public virtual void Eliminate(
        ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, Span<double> result) =>
        LoopingArrangementKernel.Eliminate(rows, pivot, column, divisor, result);

    protected virtual bool Visit(ReadOnlySpan<ulong> positive) => true;

    protected virtual bool KeepGoing() => true;
}

internal sealed class WalkHost<TKernel, TVisitor>(TVisitor visitor) : WalkHost
    where TKernel : struct, IArrangementKernel
    where TVisitor : struct, ICellVisitor
{
    private TVisitor _visitor = visitor;

    public ref TVisitor Visitor => ref _visitor;

    public override void Eliminate(
        ReadOnlySpan<double> rows, ReadOnlySpan<double> pivot, int column, double divisor, Span<double> result) =>
        TKernel.Eliminate(rows, pivot, column, divisor, result);

    protected override bool Visit(ReadOnlySpan<ulong> positive) => _visitor.Visit(positive);

    protected override bool KeepGoing() => _visitor.KeepGoing();
}
