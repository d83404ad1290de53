using FbpoGen.Scheduling;
using Orleans.Runtime.Placement;

namespace FbpoGen.Cluster;

/// <summary>
/// What a worker needs before its first task: the problem, and the fingerprint of the layout that it must arrive at.
/// </summary>
internal sealed record Shipment(byte[] Recipe, byte[] Layout);

/// <summary>Keeps one worker supplied with tasks, with one call under way at a time.</summary>
internal sealed class WorkerLink(WorkerList workers, ListedWorker worker, Shipment shipment, TaskBoard board, Action<string>? log)
{
    private const int PieceBytes = 1 << 20;

    private static readonly TimeSpan ShortWait = TimeSpan.FromMilliseconds(25), LongWait = TimeSpan.FromSeconds(1);

    private readonly string _key = $"{worker.Silo.ToParsableString()}/{Guid.NewGuid():N}";
    private readonly HashSet<long> _tickets = [];
    private volatile string? _refusal;
    private IWorkerGrain? _grain;
    private int _threads;

    /// <summary>Why the worker cannot serve this solve, once it has said so.</summary>
    public string? Refusal => _refusal;

    public async Task Run(CancellationToken end)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, worker.Silo);
        while (!end.IsCancellationRequested && _refusal is null)
        {
            await Serve(end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

            // Whether a failed call arrived is unknown, so all the worker's tasks go back. Running one twice is harmless.
            board.Release(_tickets);
            _tickets.Clear();
            if (_threads > 0 && _refusal is null && !board.IsFinished)
                log?.Invoke($"Lost touch with worker {worker.Silo.Endpoint}. Its tasks go to the others.");
            _threads = 0;
            await Task.Delay(LongWait, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await CloseGrain().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    // Throws if the client has been shut down, which leaves the worker to notice by itself.
    private async Task CloseGrain() => await (_grain?.Close() ?? Task.CompletedTask).ConfigureAwait(false);

    private async Task<IWorkerGrain> Connect(CancellationToken end)
    {
        Task<IGrainFactory> connection = workers.Connect(worker);
        Task inTime = connection.WaitAsync(OrleansSetup.ResponseTimeout, end);
        await inTime.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!connection.IsCompleted && !end.IsCancellationRequested)
            log?.Invoke($"Worker {worker.Silo.Endpoint} is listed, but accepts no connection at port {worker.Gateway.Port}.");
        IGrainFactory grains = await connection.WaitAsync(end).ConfigureAwait(false);
        return grains.GetGrain<IWorkerGrain>(_key);
    }

    private async Task Serve(CancellationToken end)
    {
        _grain = await Connect(end).ConfigureAwait(false);

        // The first call only asks how much the worker has, so that a broken connection does not send the problem again.
        byte[] recipe = shipment.Recipe;
        for (int offset = 0, size = 0; offset < recipe.Length; size = Math.Min(PieceBytes, recipe.Length - offset))
        {
            offset = await _grain.Load(TaskWire.Build, shipment.Layout, recipe.Length, offset, recipe[offset..(offset + size)])
                .WaitAsync(end).ConfigureAwait(false);
        }

        while (_refusal is null)
        {
            Task changed = board.Changed;
            int idle = Math.Max(0, _threads - _tickets.Count);
            List<(long Ticket, TaskOrder Order)> orders = board.Claim(idle, 2 * _threads - _tickets.Count - idle);
            _tickets.UnionWith(orders.Select(order => order.Ticket));
            if (_threads > 0 && _tickets.Count == 0)
            {
                await changed.WaitAsync(LongWait, end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (changed.IsCompleted && !end.IsCancellationRequested)
                    continue;
            }

            Parcel[] parcels = [.. orders.Select(order =>
                new Parcel(order.Ticket, Wire.ToBytes(writer => TaskWire.WriteOrder(writer, order.Order))))];
            bool isBusy = _threads > 0 && _tickets.Count >= _threads;
            Receive(await _grain.Exchange(parcels, isBusy ? LongWait : ShortWait).WaitAsync(end).ConfigureAwait(false));
        }
    }

    private void Receive(Reply reply)
    {
        foreach (Parcel parcel in reply.Outcomes)
        {
            board.Complete(parcel.Ticket, Wire.FromBytes(parcel.Bytes, TaskWire.ReadOutcome));
            _tickets.Remove(parcel.Ticket);
        }

        if (reply.Refusal is not null)
        {
            _refusal = $"Worker {worker.Silo.Endpoint} cannot take part. {reply.Refusal}";
            log?.Invoke(_refusal);
        }
        else if (_threads == 0 && reply.Threads > 0)
        {
            string threads = reply.Threads == 1 ? "1 thread" : $"{reply.Threads} threads";
            log?.Invoke($"Worker {worker.Silo.Endpoint} joins, with {threads}.");
        }

        _threads = reply.Threads;
    }
}
