namespace FbpoGen.Cluster;

/// <summary>Follows Orleans's membership table, and keeps a link to each worker that it lists as active.</summary>
internal sealed class Roster(IMembershipTable membership, Func<SiloAddress, WorkerLink> createLink, Action<string>? log)
{
    private readonly Dictionary<SiloAddress, (WorkerLink Link, CancellationTokenSource End)> _links = [];
    private volatile string? _refusal;

    /// <summary>One worker's reason, when there are workers and all of them refuse the solve.</summary>
    public string? Refusal => _refusal;

    public async Task Run(CancellationToken end)
    {
        while (!end.IsCancellationRequested)
        {
            // While the table cannot be read, the workers that are known go on working.
            await Refresh(end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(TimeSpan.FromSeconds(1), end).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Drop([.. _links.Keys]);
    }

    private async Task Refresh(CancellationToken end)
    {
        MembershipTableData table = await membership.ReadAllAsync(end).ConfigureAwait(false);
        SiloAddress[] active =
            [.. table.Members.Where(row => row.Item1.Status == SiloStatus.Active).Select(row => row.Item1.SiloAddress)];
        if (active.Length == 0 && _links.Count > 0)
            log?.Invoke("No worker is left. The solve waits for one to join.");
        Drop([.. _links.Keys.Except(active)]);
        foreach (SiloAddress silo in active.Except(_links.Keys).ToList())
        {
            (WorkerLink link, CancellationTokenSource linkEnd) = _links[silo] =
                (createLink(silo), CancellationTokenSource.CreateLinkedTokenSource(end));
            _ = link.Run(linkEnd.Token);
        }

        string?[] refusals = [.. _links.Values.Select(entry => entry.Link.Refusal)];
        _refusal = refusals.Contains(null) ? null : refusals.FirstOrDefault();
    }

    private void Drop(SiloAddress[] silos)
    {
        foreach (SiloAddress silo in silos)
        {
            using CancellationTokenSource end = _links[silo].End;
            end.Cancel();
            _links.Remove(silo);
        }
    }
}
