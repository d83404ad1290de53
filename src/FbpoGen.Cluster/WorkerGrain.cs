using FbpoGen.Solving;

namespace FbpoGen.Cluster;

/// <summary>Gathers a problem's pieces, and then stands for its <see cref="WorkerSession"/>.</summary>
[CollectionAgeLimit(Minutes = 2)]
internal sealed class WorkerGrain(ILocalSiloDetails silo, WorkerOptions worker, ClusterOptions cluster)
    : Grain, IWorkerGrain, IDisposable
{
    private MemoryStream? _received = new();
    private WorkerSession? _session;
    private string? _refusal;

    // Orleans places a grain elsewhere when its worker has died, but every worker has a grain of its own already.
    public override Task OnActivateAsync(CancellationToken cancellationToken) =>
        this.GetPrimaryKeyString().StartsWith(silo.SiloAddress.ToParsableString() + "/", StringComparison.Ordinal)
            ? Task.CompletedTask
            : throw new InvalidOperationException("The grain belongs to another worker.");

    public Task<int> Load(string build, byte[] layout, int length, int offset, byte[] piece)
    {
        if (build != TaskWire.Build)
            _refusal ??= $"It runs FbpoGen {TaskWire.Build}, which is not the client's version.";
        else if (length > Recipe.MostBytes || (long)offset + piece.Length > length)
            _refusal ??= $"It accepts a problem of at most {Recipe.MostBytes} bytes.";
        if (_refusal is not null || _received is null)
            return Task.FromResult(length);
        if (offset == _received.Length)
            _received.Write(piece);
        if (_received.Length < length)
            return Task.FromResult((int)_received.Length);

        cluster.Log?.Invoke($"Received a problem of {length} bytes.");
        (_session, _received) =
            (new WorkerSession(_received.ToArray(), layout, worker.Threads ?? Environment.ProcessorCount), null);
        return Task.FromResult(length);
    }

    public Task<Reply> Exchange(Parcel[] orders, TimeSpan wait)
    {
        if (_refusal is not null)
            return Task.FromResult(new Reply(0, [], _refusal));
        if (_session is { IsAbandoned: false })
            return _session.Exchange(orders, wait);

        // The client starts again with Load, on a new activation.
        DeactivateOnIdle();
        throw new InvalidOperationException("The worker does not have the problem.");
    }

    public Task Close()
    {
        _session?.Stop();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    public void Dispose() => _session?.Dispose();
}
