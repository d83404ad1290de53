using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace FbpoGen.Cli.Tests;

/// <summary>Runs the tool in real processes, which end with the test. Workers listen on free loopback ports.</summary>
public abstract class ProcessWorkspace : Workspace, IAsyncLifetime
{
    // A full pipe holds 64 KB, and this many rows make a longer answer.
    protected const int ManyRows = 50_000;

    private readonly List<ToolProcess> _started = [];

    protected string ClusterName { get; } = $"test-{Guid.NewGuid():N}";

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync()
    {
        _started.ForEach(process => process.Dispose());
        return Task.CompletedTask;
    }

    internal ToolProcess Start(params string[] arguments) => StartInShell(script: null, arguments);

    /// <inheritdoc cref="ToolProcess(string, string?, string[])"/>
    internal ToolProcess StartInShell(string? script, params string[] arguments)
    {
        _started.Add(new ToolProcess(Folder, script, arguments));
        return _started[^1];
    }

    internal ToolProcess StartWorker(params string[] cluster)
    {
        ToolProcess worker = Start(["worker", "--threads", "1", .. cluster]);
        worker.WaitFor("is ready");
        return worker;
    }

    /// <summary>The command for a solve that never finishes, and saves its state as often as it can.</summary>
    protected string[] Endless(string state) =>
    [
        "bell", SaveTable(70), "--json", "--method", "branch", "--threads", "1",
        "--checkpoint", state, "--checkpoint-interval", "0.01",
    ];

    protected string SaveOnes(int rows) => Save("ones.txt", string.Concat(Enumerable.Repeat("1 1\n", rows)));

    /// <summary>A synthetic table of full rank.</summary>
    protected string SaveTable(int size)
    {
        var random = new Random(size);
        string name = $"table-{size}.txt";

        // A process may be reading it.
        return File.Exists(PathOf(name)) ? PathOf(name) : Save(name, string.Concat(Enumerable.Range(0, size * size).Select(
            k => string.Create(CultureInfo.InvariantCulture, $"{random.Next(-99, 100)}{(k % size == size - 1 ? '\n' : ' ')}"))));
    }

    /// <summary>A self-signed certificate and its key, limited to the extended key usages that are given, if any are.</summary>
    protected string SaveCertificate(string name, params string[] usages)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=fbpo", key, HashAlgorithmName.SHA256);
        if (usages.Length > 0)
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([.. usages.Select(oid => new Oid(oid))], false));
        return SaveCertificate(name, request, key);
    }

    protected string SaveCertificate(string name, CertificateRequest request, AsymmetricAlgorithm key)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        using X509Certificate2 certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        return Save(name, $"{certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}\n");
    }
}
