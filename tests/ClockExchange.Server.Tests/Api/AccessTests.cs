using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Api;

public sealed class AccessTests
{
    // Written out here, so that a route which is opened to members by mistake fails the test.
    private static readonly string[] ForMembers =
    [
        "GET me", "GET auctions", "GET open", "GET terms", "PUT registration", "GET query", "PUT answer", "GET statement",
        "GET bill", "GET tariff", "POST tariff-token", "DELETE tariff-token",
    ];

    private static readonly string[] OwnAccounts =
    [
        "GET me/statements", "GET me/statements/{month}", "GET me/statements/{month}/pdf", "GET me/overview/{period}",
        "GET me/data",
    ];

    [Fact]
    public async Task On_no_route_does_anybody_see_what_belongs_to_another_member()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Settings with { Rule = "auto", Seed = 918273645 });
        var other = await (await Village.Found(exchange)).Open();
        var otherOperator = (await exchange.Operator.Post<TokenInfo>("tokens", new TokenRequest(other.Market))).Token;
        await village.Start();
        await Task.WhenAll(Enumerable.Range(0, 3).Select(i =>
            village.Register(i, Village.Limits with { Most = [5.4321 + i, 5, 5, 5], PlanAlone = [i - 1, 1 - i, i - 1, 1 - i] })));
        await village.Answer(0, 1);
        await Walk();
        await village.Finish();
        await village.Read(0, 4321.5, 0, 0, 0);
        await Walk();
        await village.ReadDay(Village.Day.AddDays(1), [7654.25, 0, 0, 0], [-1, 0, 0, 0], [-2, 0, 0, 0]);
        await village.Operator.Post<MonthStatements>($"markets/{village.Market}/statements/2026-06");
        await Walk();

        async Task Walk()
        {
            var (secrets, before) = (await Secrets(village), await village.Export());
            foreach (var (method, pattern, path) in await Routes(exchange, village))
            {
                Assert.Equal(HttpStatusCode.Unauthorized, (await Call(exchange, method, path, token: null)).Status);
                Assert.Equal(
                    HttpStatusCode.Unauthorized, (await Call(exchange, method, path, "clockx_" + new string('A', 43))).Status);
                var neighbour = await Call(exchange, method, path, village.Members[1].Token);
                var isOwn = OwnAccounts.Contains($"{method} {pattern["/api/v1/".Length..]}");
                Assert.Equal(
                    isOwn || ForMembers.Contains($"{method} {pattern.Split('/')[^1]}"),
                    neighbour.Status != HttpStatusCode.Forbidden);
                foreach (var token in new[] { village.Members[1].Token, other.Members[0].Token, otherOperator })
                {
                    var (status, body) = await Call(exchange, method, path, token);
                    Assert.All(secrets, secret => Assert.DoesNotContain(secret, body, StringComparison.Ordinal));
                    Assert.True(
                        token == village.Members[1].Token || !pattern.Contains('{') || isOwn
                            || status is HttpStatusCode.Forbidden or HttpStatusCode.NotFound,
                        $"{method} {pattern} gave {status} to another market.");
                }
            }

            Assert.Equal(before, await village.Export());
        }
    }

    [Fact]
    public async Task A_read_only_token_reads_its_members_prices_and_uses_no_other_route()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        var token = (await village[0].Post<TokenInfo>("me/tariff-token")).Token;

        foreach (var (method, pattern, path) in await Routes(exchange, village))
        {
            var isOpen = method == HttpMethod.Get && pattern is "/api/v1/me" or "/api/v1/me/tariff";
            Assert.Equal(isOpen ? HttpStatusCode.OK : HttpStatusCode.Forbidden, (await Call(exchange, method, path, token)).Status);
        }
    }

    [Fact]
    public async Task A_token_is_stored_only_as_a_hash_never_logged_and_revoked_at_once()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        await village.Finish();

        await exchange.Operator.Send(HttpMethod.Delete, $"tokens/{(await village[0].Get<Identity>("me")).TokenId}");
        await exchange.Operator.Send(HttpMethod.Delete, $"markets/{village.Market}/members/{village.Members[1].Id}");

        await Refused(Refusal.Unauthenticated, "valid token", village.Statement(0));
        await Refused(Refusal.Unauthenticated, "valid token", village.Statement(1));
        var renewed = await exchange.Operator.Post<TokenInfo>("tokens", new TokenRequest(village.Market, village.Members[0].Id));
        Assert.NotNull((await exchange.As(renewed.Token!).Get<Statement>($"{village.Route}/statement")).Award);
        var traces = Encoding.UTF8.GetString(
            await exchange.Operator.Send(HttpMethod.Get, $"tokens?market={village.Market}")) + exchange.Log.Text;
        await exchange.Restart(() =>
            traces += string.Concat(
                Directory.GetFiles(exchange.Folder["data"]).Select(file => File.ReadAllText(file, Encoding.Latin1))));
        Assert.Contains("home-02", traces, StringComparison.Ordinal);
        Assert.All(
            village.Members.Select(member => member.Token).Append(exchange.Token),
            token => Assert.DoesNotContain(token[7..], traces, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_request_that_waits_learns_nothing_once_its_token_is_revoked()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        await village.Answer(0, 1);
        var waiting = village.Query(0, after: 1);
        await village.Answer(1, 1);

        await exchange.Operator.Send(HttpMethod.Delete, $"markets/{village.Market}/members/{village.Members[0].Id}");
        await village.Answer(2, 1);

        await Refused(Refusal.Unauthenticated, "valid token", waiting);
    }

    [Fact]
    public async Task The_operator_of_one_market_cannot_reach_past_it()
    {
        await using var exchange = await Start();
        var (own, other) = (await Village.Found(exchange), await Village.Found(exchange));
        var local = exchange.As((await exchange.Operator.Post<TokenInfo>("tokens", new TokenRequest(own.Market))).Token!);

        Assert.Equal(own.Market, Assert.Single(await local.Get<MarketInfo[]>("markets")).Id);
        await Refused(Refusal.Forbidden, "all markets", local.Post<MarketInfo>("markets", Village.Settings));
        await Refused(Refusal.Forbidden, "that market", local.Post<TokenInfo>("tokens", new TokenRequest()));
        await Refused(Refusal.Forbidden, "that market", local.Get<TokenInfo[]>($"tokens?market={other.Market}"));
        await Refused(
            Refusal.NotFound, "member", local.Post<TokenInfo>("tokens", new TokenRequest(own.Market, other.Members[0].Id)));
        await Refused(
            Refusal.NotFound, "member", local.Send(HttpMethod.Delete, $"markets/{own.Market}/members/{other.Members[0].Id}"));
    }

    [Fact]
    public async Task A_member_that_sends_too_much_is_slowed_down_and_nobody_else()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange)).Open();
        var refusal = await Assert.ThrowsAsync<RefusalException>(() =>
            Parallel.ForAsync(
                0, 5000, new ParallelOptions { MaxDegreeOfParallelism = 16 }, async (_, _) => await village.Query(0, 0)));
        Assert.Equal(429, refusal.Status);
        await village.Answer(1, 1);
    }

    /// <summary>What only the first member and the operator may know.</summary>
    private static async Task<string[]> Secrets(Village village)
    {
        var (own, neighbours) = (await village.Statement(0), await village.Statement(1));
        var probes = own.Rounds[0].TrialPrices.Except(neighbours.Rounds.SelectMany(round => round.TrialPrices)).ToList();
        Assert.NotEmpty(probes);
        var bill = own.Award is null ? [] : new[] { Invariant($"{(await village.Bills())[0].Total}") };
        var numbers = own.Rounds.SelectMany(round => round.Package ?? []).Concat(own.Award?.Package ?? []).Concat(probes);
        var telling = numbers.Select(number => JsonSerializer.Serialize(number)).Where(text => text.Length > 8);
        return [.. telling, .. bill, "5.4321", "7654.25", "918273645", village.Members[0].Id.ToString()];
    }

    private static async Task<List<(HttpMethod Method, string Pattern, string Path)>> Routes(Exchange exchange, Village village)
    {
        var values = new Dictionary<string, string>
        {
            ["market"] = $"{village.Market}",
            ["member"] = $"{village.Members[0].Id}",
            ["auction"] = $"{village.Auction}",
            ["token"] = $"{(await village[0].Get<Identity>("me")).TokenId}",
            ["round"] = "1",
            ["day"] = "2026-06-21",
            ["month"] = "2026-06",
            ["period"] = "2026-06",
        };
        var routes =
            from endpoint in exchange.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            let pattern = endpoint.RoutePattern.RawText!.TrimEnd('/')
            where pattern.StartsWith("/api", StringComparison.Ordinal)
            from method in endpoint.Metadata.GetRequiredMetadata<HttpMethodMetadata>().HttpMethods
            let path = Regex.Replace(pattern, @"\{(\w+)[^}]*\}", match => values[match.Groups[1].Value])
            select (new HttpMethod(method), pattern, path);
        Assert.True(routes.Count() > 30);
        return [.. routes];
    }

    private static async Task<(HttpStatusCode Status, string Body)> Call(
        Exchange exchange, HttpMethod method, string path, string? token)
    {
        using var request = new HttpRequestMessage(method, path);
        request.Content = new StringContent("{}", Encoding.UTF8, "application/json");
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        using var response = await exchange.Http.SendAsync(request, Cancellation);
        var body = response.Content.Headers.ContentType?.MediaType == "application/zip"
            ? string.Concat(Zips.Texts(await response.Content.ReadAsByteArrayAsync(Cancellation)).Values)
            : await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True((int)response.StatusCode < 500, body);
        return (response.StatusCode, body);
    }
}
