namespace FbpoGen.Cluster;

/// <summary>A cluster cannot be reached or joined, or none of its workers can take a problem.</summary>
public sealed class ClusterException : IOException
{
    internal ClusterException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
