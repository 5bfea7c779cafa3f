using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ClockExchange.Server.Storage.Postgres;
using Orleans.Connections.Security;

namespace ClockExchange.Cluster;

/// <summary>
/// How nodes know each other. Each makes a key at its start and lists its certificate in the database. So only who can write
/// there is a node, and no key is stored anywhere.
/// </summary>
internal sealed class NodeIdentity(PostgresDatabase database, X509Certificate2 certificate, string cluster)
{
    private const string Name = "clockx-node";

    public string Cluster => cluster;

    public static async Task<NodeIdentity> Enrol(PostgresDatabase database)
    {
        var certificate = MakeCertificate();
        return new(database, certificate, await database.EnrolNode(Hash(certificate)));
    }

    public static X509Certificate2 MakeCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var now = DateTimeOffset.UtcNow;
        using var made = new CertificateRequest($"CN={Name}", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(now.AddDays(-1), now.AddYears(50));

        // Windows cannot use a key that is only in memory.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
    }

    /// <summary>Both ends of every connection must show a certificate that is listed.</summary>
    public void Secure(ISiloBuilder silo) => silo.UseTls(certificate, tls =>
    {
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (shown, _, _) => IsListed(shown);
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = Name;
    });

    private static string Hash(X509Certificate2 certificate) => certificate.GetCertHashString(HashAlgorithmName.SHA256);

    private bool IsListed(X509Certificate2? shown)
    {
        try
        {
            return shown is not null && database.HasNode(Hash(shown));
        }
        catch (Exception error) when (PostgresDatabase.IsAway(error))
        {
            // Orleans connects again.
            return false;
        }
    }
}
