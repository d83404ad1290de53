using System.Collections.Concurrent;
using System.Threading.Channels;
using FbpoGen.Scheduling;
using FbpoGen.Solving;

namespace FbpoGen.Cluster;

/// <summary>An engine and the threads that run its tasks. They are its own, so that Orleans's stay free to answer probes.</summary>
internal sealed class WorkerSession : IDisposable
{
    // A client calls every second or so. One that is silent for this long has died.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    private readonly CancellationTokenSource _end = new(Lease);
    private readonly BlockingCollection<Parcel> _orders = [];
    private readonly Channel<Parcel> _outcomes = Channel.CreateUnbounded<Parcel>();
    private readonly CancellationToken _ended;
    private readonly StopSignal _stop;
    private volatile int _readyThreads;
    private volatile string? _refusal;

    public WorkerSession(byte[] recipe, byte[] layout, int threads)
    {
        _ended = _end.Token;
        _stop = new StopSignal(null, _ended);
        Start(() =>
        {
            IEngine engine = Wire.FromBytes(recipe, reader => Recipe.ReadEngine(reader, _stop));
            if (!Wire.Fingerprint(engine.Layout(_stop)).AsSpan().SequenceEqual(layout))
                throw new InvalidDataException(
                    "It plans the problem differently, so the client's tasks would mean something else there.");
            ITaskWorker first = engine.CreateWorker(_stop);
            _readyThreads = threads;
            Start(() => Serve(first));
            for (int slot = 1; slot < threads; slot++)
                Start(() => Serve(engine.CreateWorker(_stop)));
        });
    }

    public bool IsAbandoned => _ended.IsCancellationRequested;

    public async Task<Reply> Exchange(Parcel[] orders, TimeSpan wait)
    {
        _end.CancelAfter(Lease);
        foreach (Parcel order in orders)
            _orders.Add(order);
        using (var patience = new CancellationTokenSource(wait))
            await Task.WhenAny(_outcomes.Reader.WaitToReadAsync(patience.Token).AsTask());
        List<Parcel> outcomes = [];
        while (_outcomes.Reader.TryRead(out Parcel? outcome))
            outcomes.Add(outcome);
        return new Reply(_readyThreads, [.. outcomes], _refusal);
    }

    public void Stop() => _end.Cancel();

    public void Dispose()
    {
        Stop();
        _end.Dispose();
    }

    private void Serve(ITaskWorker worker)
    {
        foreach (Parcel order in _orders.GetConsumingEnumerable(_ended))
        {
            TaskOutcome outcome = worker.Run(Wire.FromBytes(order.Bytes, TaskWire.ReadOrder));
            _outcomes.Writer.TryWrite(order with { Bytes = Wire.ToBytes(writer => TaskWire.WriteOutcome(writer, outcome)) });
        }
    }

    // Whatever goes wrong ends this solve's session, and never the worker.
    private void Start(Action action) => SolverThread.Start(() =>
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            if (!IsAbandoned)
                _refusal ??= error is OutOfMemoryException ? "It has too little memory." : error.Message;
        }
    });
}
