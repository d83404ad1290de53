using System.Net;

namespace FbpoGen.Cluster;

/// <summary>Where one worker listens, and how much of its machine it uses.</summary>
public sealed class WorkerOptions
{
    /// <summary>The address that others reach this worker at. Any but loopback needs Redis and a certificate.</summary>
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The port for other workers. Clients use the one after it. Null picks two free ports.</summary>
    public int? Port { get; init; }

    /// <summary>The threads that each solve gets. Null means one per core.</summary>
    public int? Threads { get; init; }
}
