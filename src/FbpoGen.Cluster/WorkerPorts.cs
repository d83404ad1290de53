using System.Net;
using System.Net.Sockets;

namespace FbpoGen.Cluster;

/// <summary>Where a worker listens for other workers, and for clients. Zero stands for any free port.</summary>
internal sealed record WorkerPorts(int Silo, int Gateway)
{
    /// <summary>The ports that these stand for, which are free now. Orleans would share one that is in use.</summary>
    /// <exception cref="ClusterException">They cannot be listened on.</exception>
    public WorkerPorts FindFree(IPAddress address)
    {
        try
        {
            using TcpListener silo = new(address, Silo), gateway = new(address, Gateway);
            silo.Start();
            gateway.Start();
            return new WorkerPorts(((IPEndPoint)silo.LocalEndpoint).Port, ((IPEndPoint)gateway.LocalEndpoint).Port);
        }
        catch (SocketException error)
        {
            throw new ClusterException($"The worker cannot listen at {address}. {error.Message}", error);
        }
    }
}
