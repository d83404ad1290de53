using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace FbpoGen.Cli.Tests;

/// <summary>A certificate or a Redis setting that cannot work is refused with its cause, and no password is shown.</summary>
public class ClusterSettingTests : ProcessWorkspace
{
    private const string ServerAuth = "1.3.6.1.5.5.7.3.1", ClientAuth = "1.3.6.1.5.5.7.3.2", CodeSigning = "1.3.6.1.5.5.7.3.3";

    [Theory]
    [InlineData(ServerAuth, "clientAuth")]
    [InlineData(ClientAuth, "serverAuth")]
    [InlineData(CodeSigning, "serverAuth and clientAuth")]
    public void A_certificate_for_too_few_usages_is_refused_with_those_that_it_lacks(string usage, string lacking) =>
        AssertBothSidesRefuse($@"extended key usage lacks {lacking}\.", "--certificate", SaveCertificate("limited.pem", usage));

    [Fact]
    public void A_certificate_for_both_usages_works()
    {
        string[] cluster = ["--cluster-name", ClusterName, "--certificate", SaveCertificate("both.pem", ServerAuth, ClientAuth)];
        StartWorker(cluster);

        Assert.Equal(Optimum("bell", SaveTable(32)), Start(["bell", SaveTable(32), "--json", "--cluster", .. cluster]).Optimum());
    }

    [LinuxFact]
    public void A_certificate_whose_key_TLS_refuses_is_refused_for_that()
    {
        using var key = RSA.Create(512);
        var request = new CertificateRequest("CN=fbpo", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);

        AssertBothSidesRefuse("TLS refuses the certificate", "--certificate", SaveCertificate("weak.pem", request, key));
    }

    [Theory]
    [InlineData("--redis", "redis://:swordfish@127.0.0.1:1")]
    [InlineData("--redis", "127.0.0.1:1,pasword=swordfish")]
    [InlineData("--rediss=127.0.0.1:1,password=swordfish")]
    [InlineData("127.0.0.1:1,password=swordfish")]
    public void A_Redis_setting_that_is_refused_is_not_repeated(params string[] words)
    {
        Outcome outcome = Run(["worker", .. words]);

        Assert.Equal(2, outcome.Code);
        Assert.DoesNotContain("swordfish", outcome.Error);
    }

    [RedisFact]
    public void A_missing_or_wrong_password_is_named_as_the_cause()
    {
        using var redis = new RedisServer(Folder, "requirepass marlin");
        (string Setting, string Cause)[] cases =
            [(redis.Address, "It needs a password"), ($"{redis.Address},password=swordfish", "It does not accept the password")];
        var runs = (from wrong in cases
                    from command in Commands()
                    select (wrong.Cause, Tool: Start([.. command, "--redis", wrong.Setting]))).ToList();

        foreach ((string cause, ToolProcess tool) in runs)
        {
            Assert.Equal(1, tool.ExitCode());
            Assert.Contains(cause, tool.Errors);
            Assert.DoesNotContain("swordfish", tool.Errors);
        }
    }

    private string[][] Commands() =>
        [["worker", "--cluster-name", ClusterName], ["bell", SaveTable(3), "--cluster", "--cluster-name", ClusterName]];

    private void AssertBothSidesRefuse(string pattern, params string[] setting)
    {
        foreach (string[] command in Commands())
        {
            ToolProcess tool = Start([.. command, .. setting]);
            Assert.Equal(2, tool.ExitCode());
            Assert.Matches(pattern, tool.Errors);
        }
    }
}
