using Orleans.Concurrency;

namespace FbpoGen.Cluster;

/// <summary>
/// One worker's share in one part of one solve. The key is the worker's address, a slash and a name that is never used again.
/// Only bytes cross, which the worker parses as numbers.
/// </summary>
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Takes a piece of the problem, if it is the next one, and returns how many bytes the worker now has.</summary>
    Task<int> Load(string build, byte[] layout, int length, int offset, byte[] piece);

    /// <summary>
    /// Takes orders, and returns the outcomes that are ready, after waiting up to <paramref name="wait"/> for one.
    /// </summary>
    Task<Reply> Exchange(Parcel[] orders, TimeSpan wait);

    [AlwaysInterleave]
    [OneWay]
    Task Close();
}

/// <summary>An order or an outcome, under the number that pairs them.</summary>
[GenerateSerializer]
[Immutable]
internal sealed record Parcel([property: Id(0)] long Ticket, [property: Id(1)] byte[] Bytes);

/// <param name="Threads">Zero while the worker is preparing the problem.</param>
/// <param name="Outcomes">The tasks that have ended since the last reply.</param>
/// <param name="Refusal">Why the worker cannot serve this solve at all, if it cannot.</param>
[GenerateSerializer]
[Immutable]
internal sealed record Reply([property: Id(0)] int Threads, [property: Id(1)] Parcel[] Outcomes, [property: Id(2)] string? Refusal);
