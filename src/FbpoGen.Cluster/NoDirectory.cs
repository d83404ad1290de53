using Orleans.GrainDirectory;

namespace FbpoGen.Cluster;

/// <summary>
/// Takes the place of Orleans's directory of grains, which is spread over the workers, so that a hung one would hold up calls to
/// the others. No grain needs finding, since each is called through the gateway of the worker that it belongs on.
/// </summary>
internal sealed class NoDirectory : IGrainDirectory
{
    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}
