namespace FbpoGen.Cluster;

/// <summary>Follows the list of workers for one engine, and keeps a link to each.</summary>
internal sealed class Roster(WorkerList workers, Func<ListedWorker, WorkerLink> createLink, Action<string>? log)
{
    private readonly Dictionary<ListedWorker, (WorkerLink Link, CancellationTokenSource End)> _links = [];
    private volatile string? _refusal;

    /// <summary>One worker's reason, when there are workers and all of them refuse the solve.</summary>
    public string? Refusal => _refusal;

    public async Task Run(CancellationToken end)
    {
        // While the table cannot be read, the workers that are known go on working, even for an engine that starts then.
        Follow(workers.Active, end);
        while (!end.IsCancellationRequested)
        {
            await workers.Refresh(end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Follow(workers.Active, end);
            await Task.Delay(TimeSpan.FromSeconds(1), end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Drop([.. _links.Keys]);
    }

    private void Follow(IReadOnlyList<ListedWorker> active, CancellationToken end)
    {
        if (active.Count == 0 && _links.Count > 0)
            log?.Invoke("No worker is left. The solve waits for one to join.");
        Drop([.. _links.Keys.Except(active)]);
        foreach (ListedWorker worker in active.Except(_links.Keys).ToList())
        {
            (WorkerLink link, CancellationTokenSource linkEnd) = _links[worker] =
                (createLink(worker), CancellationTokenSource.CreateLinkedTokenSource(end));
            _ = link.Run(linkEnd.Token);
        }

        string?[] refusals = [.. _links.Values.Select(entry => entry.Link.Refusal)];
        _refusal = refusals.Contains(null) ? null : refusals.FirstOrDefault();
    }

    private void Drop(ListedWorker[] gone)
    {
        foreach (ListedWorker worker in gone)
        {
            using CancellationTokenSource end = _links[worker].End;
            end.Cancel();
            _links.Remove(worker);
        }
    }
}
