using System.Security.Cryptography.X509Certificates;

namespace FbpoGen.Cluster;

/// <summary>How workers and clients find and trust each other. The defaults give one user's cluster on this machine.</summary>
public sealed class ClusterOptions
{
    /// <summary>Tells clusters apart. It has letters, digits and hyphens, at most 60 of them.</summary>
    public string Name { get; init; } = "fbpo";

    /// <summary>
    /// The Redis server that keeps the list of workers, as a StackExchange.Redis configuration such as "host:6379,password=…".
    /// Null keeps the list in the user's local application data, which serves one machine only.
    /// </summary>
    public string? Redis { get; init; }

    /// <summary>
    /// A certificate with its private key, for mutual TLS. Every worker and client holds this same certificate, and refuses
    /// a peer that presents any other, or none. Workers that listen beyond loopback must have it. If it has an extended key
    /// usage, that must allow both serverAuth and clientAuth.
    /// </summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>
    /// Receives a line when a worker joins a solve, is lost or refuses it, and when a worker loses its cluster or regains it.
    /// It may be called on any thread.
    /// </summary>
    public Action<string>? Log { get; init; }
}
