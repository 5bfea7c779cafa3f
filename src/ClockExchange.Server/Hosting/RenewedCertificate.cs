using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;

namespace ClockExchange.Server.Hosting;

/// <summary>
/// Gives each new TLS connection the certificate that is in the files now. Kestrel reads its default certificate only once.
/// </summary>
internal sealed class RenewedCertificate(IConfiguration configuration, TimeProvider time, ILogger<RenewedCertificate> log)
{
    private static readonly TimeSpan Lag = TimeSpan.FromSeconds(1);

    private readonly IConfigurationSection files = configuration.GetSection("Kestrel:Certificates:Default");
    private readonly Lock gate = new();
    private SslStreamCertificateContext? current;
    private long? checkedAt;
    private byte[] content = [];
    private string? trouble;

    public void Apply(SslServerAuthenticationOptions handshake)
    {
        // Endpoints that are configured one by one may each have a certificate of their own.
        if (files["Path"] is [_, ..] path && !configuration.GetSection("Kestrel:Endpoints").Exists() && Current(path) is { } renewed)
        {
            handshake.ServerCertificate = null;
            handshake.ServerCertificateContext = renewed;
        }
    }

    private static string Locate(string path) => Path.Combine(AppContext.BaseDirectory, path);

    private SslStreamCertificateContext? Current(string path)
    {
        lock (gate)
        {
            if (checkedAt is not { } last || time.GetElapsedTime(last) >= Lag)
            {
                checkedAt = time.GetTimestamp();
                Refresh(Locate(path));
            }

            return current;
        }
    }

    private void Refresh(string path)
    {
        try
        {
            // By content, since a renewal often only moves a link.
            var now = File.ReadAllBytes(path);
            if (!now.AsSpan().SequenceEqual(content))
            {
                current = Load(path);
                content = now;
                trouble = null;
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            if (trouble != error.Message)
            {
                trouble = error.Message;
                log.CertificateKept(path, trouble);
            }
        }
    }

    private SslStreamCertificateContext Load(string path)
    {
        var password = files["Password"];
        if (files["KeyPath"] is not [_, ..] key)
        {
            var bundle = X509CertificateLoader.LoadPkcs12CollectionFromFile(path, password);
            var own = bundle.FirstOrDefault(each => each.HasPrivateKey) ?? throw new CryptographicException("It holds no key.");
            return SslStreamCertificateContext.Create(own, bundle, offline: true);
        }

        using var pem = password is null
            ? X509Certificate2.CreateFromPemFile(path, Locate(key))
            : X509Certificate2.CreateFromEncryptedPemFile(path, password, Locate(key));
        var chain = new X509Certificate2Collection();
        chain.ImportFromPemFile(path);

        // Windows cannot use a key that is only in memory.
        return SslStreamCertificateContext.Create(
            X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null), chain, offline: true);
    }
}
