using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace FbpoGen.Cluster;

/// <summary>Mutual TLS with the one certificate that every worker and client holds.</summary>
internal static class SharedCertificate
{
    private const string HostName = "fbpo";

    private static readonly (string Name, string Oid)[] Usages =
        [("serverAuth", "1.3.6.1.5.5.7.3.1"), ("clientAuth", "1.3.6.1.5.5.7.3.2")];

    /// <summary>Finds at the start what would otherwise show only as a connection that is dropped.</summary>
    /// <exception cref="ArgumentException">The certificate cannot serve both ends of a connection.</exception>
    public static async Task Check(X509Certificate2 certificate, CancellationToken cancellationToken)
    {
        if (!certificate.HasPrivateKey)
            throw new ArgumentException("The certificate has no private key.");
        foreach (X509EnhancedKeyUsageExtension limit in certificate.Extensions.OfType<X509EnhancedKeyUsageExtension>())
        {
            string[] missing = [.. Usages.Where(usage => limit.EnhancedKeyUsages[usage.Oid] is null).Select(usage => usage.Name)];
            if (missing.Length > 0)
                throw new ArgumentException(
                    $"The certificate's extended key usage lacks {string.Join(" and ", missing)}. It serves both ends of each "
                    + "connection, so it must allow both serverAuth and clientAuth, or have no extended key usage.");
        }

        try
        {
            await TryHandshake(certificate, cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            throw new ArgumentException(
                "This system's TLS refuses the certificate. Its key may be too short, or of a rare kind: RSA with 3072 bits will do. "
                + error.GetBaseException().Message,
                error);
        }
    }

    // The handshake proves that the peer holds the key of the certificate that it presents. No authority or name is involved.
    public static void Pin(TlsOptions tls, X509Certificate2 certificate)
    {
        tls.LocalCertificate = certificate;
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (presented, _, _) => IsSame(presented, certificate);
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = HostName;
    }

    private static bool IsSame(X509Certificate? presented, X509Certificate2 certificate) =>
        presented?.GetRawCertData().AsSpan().SequenceEqual(certificate.RawDataMemory.Span) ?? false;

    // Which keys are allowed is up to the system's TLS and its settings, so the only sure test is to connect to oneself.
    private static async Task TryHandshake(X509Certificate2 certificate, CancellationToken cancellationToken)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var caller = new TcpClient(AddressFamily.InterNetwork);
        await caller.ConnectAsync((IPEndPoint)listener.LocalEndpoint, cancellationToken).ConfigureAwait(false);
        using TcpClient callee = await listener.AcceptTcpClientAsync(cancellationToken).ConfigureAwait(false);

        var asServer = new SslServerAuthenticationOptions { ServerCertificate = certificate, ClientCertificateRequired = true };
        var asClient = new SslClientAuthenticationOptions { TargetHost = HostName, ClientCertificates = [certificate] };
        using SslStream server = Secure(callee), client = Secure(caller);
        Task[] ends =
        [
            server.AuthenticateAsServerAsync(asServer, cancellationToken),
            client.AuthenticateAsClientAsync(asClient, cancellationToken),
        ];

        // An end that fails may leave the other waiting.
        await foreach (Task end in Task.WhenEach(ends).ConfigureAwait(false))
            await end.ConfigureAwait(false);

        SslStream Secure(TcpClient socket) =>
            new(socket.GetStream(), leaveInnerStreamOpen: false, (_, presented, _, _) => IsSame(presented, certificate));
    }
}
