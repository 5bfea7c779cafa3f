using System.Net;
using System.Net.Sockets;

namespace ClockExchange.Server.Tests.Crashes;

/// <summary>Sends a request again until the exchange has taken or refused it, as any client must.</summary>
internal sealed class Retrying() : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
{
    public static HttpClient Connect(string address) => new(new Retrying()) { BaseAddress = new(address) };

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        for (; ; await Task.Delay(20, cancellationToken))
        {
            try
            {
                var response = await base.SendAsync(request, cancellationToken);
                await response.Content.LoadIntoBufferAsync(cancellationToken);
                if (response.StatusCode != HttpStatusCode.ServiceUnavailable)
                {
                    return response;
                }

                response.Dispose();
            }
            catch (Exception error) when (error is HttpRequestException or IOException or SocketException)
            {
                // The server is down.
            }
        }
    }
}
