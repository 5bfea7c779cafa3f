using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ClockExchange.Server.Tests.Api;

public sealed class RequestTests
{
    [Fact]
    public async Task A_malformed_request_gets_problem_details_with_the_reason()
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange)).Open();
        async Task Refuses(
            string body, int status, string reason, string type = "application/json", string route = "rounds/1/answer")
        {
            using var request = new HttpRequestMessage(
                route.Contains('?') ? HttpMethod.Get : HttpMethod.Put, $"api/v1/{village.Route}/{route}");
            request.Content = new StringContent(body, MediaTypeHeaderValue.Parse(type));
            request.Headers.ExpectContinue = true;
            request.Headers.Authorization = new("Bearer", village.Members[0].Token);
            using var response = await exchange.Http.SendAsync(request, Exchange.Cancellation);
            var problem = JsonElement.Parse(await response.Content.ReadAsStringAsync(Exchange.Cancellation));
            Assert.Contains(reason, problem.Text("detail"), StringComparison.Ordinal);
            Assert.DoesNotMatch(@"ClockExchange|System\.|\.NET", problem.Text("detail"));
            Assert.Equal((status, "application/problem+json"),
                ((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        }

        await Refuses("""{"package": [1, 2, "3", 4]}""", 400, "$.package[2]. The value must be a number");
        await Refuses("""{"package": 1}""", 400, "$.package. The value must be a list");
        await Refuses("[]", 400, "must be an object");
        await Refuses("""{"package": [1, 2, NaN, 4]}""", 400, "$.package[2]");
        await Refuses("""{"package": [1, 2, 1e999, 4]}""", 422, "package[2]");
        await Refuses("""{"package": [1, 2, 3, 4], "package": [0, 0, 0, 0]}""", 400, "Duplicate");
        await Refuses("""{"packet": [1, 2, 3, 4]}""", 400, "'packet'");
        await Refuses("""{"package": null}""", 400, "null");
        await Refuses("""{"package": [1, 2""", 400, "$.package");
        await Refuses("{}", 400, "missing required properties");
        await Refuses("null", 400, "needs a JSON body");
        await Refuses("", 400, "needs a JSON body");
        await Refuses(new string('[', 10_000), 400, "The body is wrong");
        await Refuses("""{"package": [1, 2, 3, 4]}""".PadRight(ServerLimits.BodyBytes + 1), 413, "at most 1 MiB");
        await Refuses("package=1", 415, "Content-Type", "application/x-www-form-urlencoded");
        await Refuses("{}", 415, "UTF-8", "application/json; charset=klingon");
        await Refuses("", 422, "wait must be from 0 to 60", route: "query?wait=61");
        await Refuses("", 400, "after", route: "query?after=soon");
        await Refuses("{}", 404, "no such route", route: "nothing");
        await Refuses("{}", 405, "method", route: "terms");
        Assert.False((await village.Query(0, 0)).Answered);
    }

    [Theory]
    [InlineData("utf-16", """{"name": "Zoë"}""", "The text is not UTF-8.")]
    [InlineData("latin1", """{"name": "Zoë"}""", "The text is not UTF-8.")]
    [InlineData("utf-8", """{"name": "a", "tariff": {"import": 0.3}}""", "$.tariff.import. The value must be a list")]
    [InlineData("utf-8", """{"nämé": "a"}""", "'nämé'")]
    [InlineData("utf-8", """{"\u001b\u009b": "a"}""", @"'\u001B\u009B'")]
    [InlineData("utf-8", """{"name": "a\u202Eb"}""", "no control characters")]
    [InlineData("utf-8", """{"name": " home-00 "}""", "has that name")]
    public async Task A_refusal_can_be_read_at_a_terminal_and_names_the_cause(string encoding, string body, string reason)
    {
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange);
        using var request = new HttpRequestMessage(HttpMethod.Post, $"api/v1/markets/{village.Market}/members");
        var saved = Encoding.GetEncoding(encoding);
        request.Content = new ByteArrayContent([.. saved.GetPreamble(), .. saved.GetBytes(body)]);
        (request.Content.Headers.ContentType, request.Headers.Authorization) =
            (new("application/json"), new("Bearer", exchange.Token));

        using var response = await exchange.Http.SendAsync(request, Exchange.Cancellation);

        Assert.Contains(reason, await response.Content.ReadAsStringAsync(Exchange.Cancellation), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_client_can_be_generated_from_the_OpenAPI_document()
    {
        await using var exchange = await Exchange.Start();
        var text = await exchange.Http.GetStringAsync("openapi/v1.json", Exchange.Cancellation);
        var document = JsonElement.Parse(text);
        var schemas = document.GetProperty("components").GetProperty("schemas");

        var operations = document.GetProperty("paths").EnumerateObject().SelectMany(path => path.Value.EnumerateObject());
        Assert.Distinct(operations.Select(operation => operation.Value.Text("operationId")));
        Assert.All(schemas.EnumerateObject(), schema => Assert.Matches("^(object|string)$", schema.Value.Text("type")));
        Assert.DoesNotContain("additionalProperties", text, StringComparison.Ordinal);
        Assert.EndsWith(
            "nobody pays them.",
            schemas.GetProperty("Query").GetProperty("properties").GetProperty("trialPrices").Text("description"),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_request_that_waits_ends_when_its_time_is_up_or_there_is_news()
    {
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange);
        var open = $"markets/{village.Market}/auctions/open";
        Assert.Null(await village[0].Find<AuctionInfo>($"{open}?wait=0.05"));
        var waiting = village[0].Get<AuctionInfo>($"{open}?wait=60");
        await village.Open();
        Assert.Equal(village.Auction, (await waiting).Id);
        Assert.Null(await village[0].Find<AuctionInfo>($"{open}?after={village.Auction}"));

        var second = village.Query(0, after: 1);
        await Task.WhenAll(village.Answer(0, 1), village.Answer(1, 1));
        Assert.Equal(1, (await village[0].Get<Query>($"{village.Route}/query?after=1&wait=0.05")).Round);
        Assert.False(second.IsCompleted);
        await village.Answer(2, 1);
        Assert.Equal(2, (await second).Round);
    }

    [Fact]
    public async Task The_OpenAPI_document_needs_no_token_and_the_manual_has_its_routes_and_codes()
    {
        await using var exchange = await Exchange.Start();
        var document = JsonElement.Parse(await exchange.Http.GetStringAsync("openapi/v1.json", Exchange.Cancellation));
        var manual = File.ReadAllText(Repository.File("docs/api.md"));
        foreach (var path in document.GetProperty("paths").EnumerateObject())
        {
            Assert.Contains($"`{path.Name.Replace("/api/v1", "", StringComparison.Ordinal)}`", manual, StringComparison.Ordinal);
            Assert.All(path.Value.EnumerateObject(), operation => Assert.Equal(
                Regex.Count(path.Name, "{"),
                operation.Value.TryGetProperty("parameters", out var all)
                    ? all.EnumerateArray().Count(each => each.Text("in") == "path")
                    : 0));
        }

        Assert.All(Enum.GetNames<Refusal>(), code => Assert.Contains($"`{code}`", manual, StringComparison.OrdinalIgnoreCase));
    }
}
