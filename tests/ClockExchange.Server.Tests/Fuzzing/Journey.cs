using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using ClockExchange.Server.Audit;

namespace ClockExchange.Server.Tests.Fuzzing;

/// <summary>
/// One market's life over HTTP, from its founding to its bills and audit, in which one request has a given body.
/// </summary>
/// <remarks>In that body the empty id stands for the first member.</remarks>
internal sealed class Journey(Exchange exchange, MarketSettings settings, string oddStep, byte[] oddBody)
{
    private const int MostRounds = 4;

    private readonly List<Enrolment> members = [];
    private bool? accepted;
    private Guid market;
    private string auction = "";

    /// <summary>A good body for each step that takes one.</summary>
    public static Dictionary<string, object> Bodies(MarketSettings settings) => new()
    {
        ["market"] = settings,
        ["settings"] = settings,
        ["member"] = new MemberSettings("home", new([0.31, 0.35], [0.05])),
        ["tariff"] = new Tariff([0.3, 0.4, 0.3, 0.2], [0.1]),
        ["own-tariff"] = new Tariff([0.3, 0.4, 0.3, 0.2], [0.1]),
        ["token"] = new TokenRequest(null, Guid.Empty),
        ["auction"] = new AuctionRequest(Village.Day),
        ["registration"] = Village.Limits with { PlanAlone = [1, 0, -1, 0.5] },
        ["answer"] = new Answer([1, -2, 0.5, 3]),
        ["readings"] = new MeterReadings([new(Guid.Empty, [1, null, -0.5, 2])]),
    };

    /// <summary>Returns whether the odd body was accepted. If so, all that follows must work or be refused clearly.</summary>
    public async Task<bool> Run()
    {
        try
        {
            await Found();
            await Bid();
            await Close();
        }
        catch (RefusalException) when (accepted is not null)
        {
            // Send has checked its form.
        }

        return accepted ?? throw new InvalidOperationException($"The step {oddStep} was never reached.");
    }

    private async Task Found()
    {
        var bodies = Bodies(settings);
        Task<T> Step<T>(string step, HttpMethod method, string route) => Send<T>(step, method, route, bodies[step]);

        market = (await Step<MarketInfo>("market", HttpMethod.Post, "markets")).Id;
        members.Add(await Step<Enrolment>("member", HttpMethod.Post, $"markets/{market}/members"));
        members.Add(await Send<Enrolment>("", HttpMethod.Post, $"markets/{market}/members", new MemberSettings("other")));
        var route = oddStep switch
        {
            "settings" => $"markets/{market}",
            "tariff" => $"markets/{market}/tariffs/2026-06-21",
            "own-tariff" => $"markets/{market}/members/{members[0].Id}/tariffs/2026-06-21",
            "token" => "tokens",
            _ => null,
        };
        if (route is not null)
        {
            await Step<JsonElement>(oddStep, oddStep == "token" ? HttpMethod.Post : HttpMethod.Put, route);
        }

        auction = $"auctions/{(await Step<AuctionInfo>("auction", HttpMethod.Post, $"markets/{market}/auctions")).Id}";
    }

    private async Task Bid()
    {
        var products = (await Get<Terms>("terms", 0)).Delivery.Products.Length;
        double[] Each(double volume) => [.. Enumerable.Repeat(volume, products)];

        await Send<Receipt>(
            "registration", HttpMethod.Put, $"{auction}/registration", new Registration(Each(-5), Each(5), true), 0);
        await Send<Receipt>(
            "", HttpMethod.Put, $"{auction}/registration", new Registration(Each(-5), Each(5), false, Each(1)), 1);
        for (var round = 1; round <= MostRounds; round++)
        {
            if ((await Get<Query>($"query?after={round - 1}&wait=30", 0)).Status != Phase.Bidding)
            {
                break;
            }

            for (var i = 0; i < members.Count; i++)
            {
                var statement = await Get<Statement>("statement", i);
                var limits = statement.Registration!;
                var wanted = Village.Wanted(i, statement.Query.TrialPrices!)
                    .Select((each, j) => Math.Clamp(each, limits.Least[j], limits.Most[j]));
                await Send<Receipt>("answer", HttpMethod.Put, $"{auction}/rounds/{round}/answer", new Answer([.. wanted]), i);
            }
        }
    }

    private async Task Close()
    {
        var progress = await Get<AuctionProgress>("");
        Assert.True(progress.Status is Phase.Settled or Phase.Bidding, $"The auction is {progress.Status}: {progress.Reason}");
        if (progress.Status == Phase.Settled)
        {
            var meter = Enumerable.Repeat<double?>(1, progress.Delivery.Slots);
            await Send<JsonElement>(
                "readings", HttpMethod.Post, $"{auction}/readings", new MeterReadings([new(members[0].Id, [.. meter])]));
            await Send<JsonElement>("", HttpMethod.Post, $"{auction}/bills", null);
            await Get<AuctionResult>("result");
            var audit = await Auditor.Audit(await exchange.Operator.Send(HttpMethod.Get, $"{auction}/record"));
            Assert.True(
                audit.Passed, $"The audit fails: {audit.Findings.SelectMany(each => each.Problems ?? []).FirstOrDefault()}");
        }
    }

    private Task<T> Get<T>(string route, int? member = null) => Send<T>("", HttpMethod.Get, $"{auction}/{route}", null, member);

    private async Task<T> Send<T>(string step, HttpMethod method, string route, object? body, int? member = null)
    {
        var isOdd = step == oddStep && accepted is null;
        using var request = new HttpRequestMessage(method, $"api/v1/{route}");
        request.Headers.Authorization = new("Bearer", member is { } i ? members[i].Token : exchange.Token);
        if (body is not null)
        {
            request.Content =
                new ByteArrayContent(isOdd ? WithIds(oddBody) : JsonSerializer.SerializeToUtf8Bytes(body, Wire.Strict));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        }

        using var response = await exchange.Http.SendAsync(request, Exchange.Cancellation);
        var content = await response.Content.ReadAsStringAsync(Exchange.Cancellation);
        accepted = isOdd ? response.IsSuccessStatusCode : accepted;
        if (response.IsSuccessStatusCode)
        {
            return content.Length > 0 ? JsonSerializer.Deserialize<T>(content, Wire.Strict)! : default!;
        }

        Assert.True(
            (int)response.StatusCode is >= 400 and < 500
                && response.Content.Headers.ContentType?.MediaType == "application/problem+json",
            $"{method} {route} => {(int)response.StatusCode} {content}");
        var detail = JsonElement.Parse(content).Text("detail");
        Assert.DoesNotMatch(@"^$|ClockExchange|System\.", detail);
        throw new RefusalException(Refusal.Invalid, detail);
    }

    private byte[] WithIds(byte[] body) => members is [var first, ..]
        ? Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(body)
            .Replace($"{Guid.Empty}", $"{first.Id}").Replace("\"market\":null", $"\"market\":\"{market}\""))
        : body;
}
