using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FbpoGen.Cli.Output;
using FbpoGen.Cluster;
using FbpoGen.Formats;

namespace FbpoGen.Cli.Commands;

/// <summary>
/// The options that workers and their clients share. No field has a cluster's type, so Orleans loads only when it is used.
/// </summary>
internal sealed class ClusterFlags(ToolCommand command)
{
    private const string RedisVariable = "FBPO_REDIS", PasswordVariable = "FBPO_CERTIFICATE_PASSWORD";

    private readonly Option<string> _name =
        command.AddOption<string>("--cluster-name", "NAME", "Tells clusters apart. The default is fbpo.");

    private readonly Option<string> _redis = command.AddOption<string>(
        "--redis", "HOST:PORT", $"The Redis server that lists the workers of several machines. {RedisVariable} gives a default.");

    private readonly Option<string> _certificate = command.AddOption<string>(
        "--certificate", "FILE", "The cluster's certificate and key, as .pem or .pfx, for mutual TLS.");

    /// <summary>The first of these options that was given.</summary>
    public Option? Given(ParseResult arguments) =>
        Array.Find([_name, _redis, _certificate], option => arguments.GetValue(option) is not null);

    public SolveCluster Connect(ParseResult arguments, Terminal terminal) =>
        Await(ClusterClient.ConnectAsync(Read(arguments, terminal)));

    public ClusterOptions Read(ParseResult arguments, Terminal terminal) => new()
    {
        Name = arguments.GetValue(_name) ?? new ClusterOptions().Name,
        Redis = arguments.GetValue(_redis)
            ?? (Environment.GetEnvironmentVariable(RedisVariable) is { Length: > 0 } redis ? redis : null),
        Certificate = arguments.GetValue(_certificate) is { } path ? LoadCertificate(path) : null,
        Log = line => terminal.Note(Excerpt.Printable(line)),
    };

    /// <summary>Waits for a worker or a client to start. Settings that cannot work are bad input.</summary>
    public static T Await<T>(Task<T> start)
    {
        try
        {
            return start.GetAwaiter().GetResult();
        }
        catch (ArgumentException error)
        {
            throw new InputException(error.Message);
        }
    }

    private static X509Certificate2 LoadCertificate(string path)
    {
        string? password = Environment.GetEnvironmentVariable(PasswordVariable);
        try
        {
            if (Path.GetExtension(path).ToUpperInvariant() is ".PFX" or ".P12")
                return X509CertificateLoader.LoadPkcs12(File.ReadAllBytes(path), password);

            // Windows cannot use a key straight from PEM for TLS.
            using X509Certificate2 pem = password is null
                ? X509Certificate2.CreateFromPemFile(path)
                : X509Certificate2.CreateFromEncryptedPemFile(path, password);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error)
            when (error is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"{path}: This is not a readable certificate with its key. {PasswordVariable} gives a password. {error.Message}");
        }
    }
}
