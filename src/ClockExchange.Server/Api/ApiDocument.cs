using System.Text;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace ClockExchange.Server.Api;

/// <summary>The OpenAPI document, and what it says beyond the routes themselves.</summary>
internal static class ApiDocument
{
    private const string Version = "v1";
    private const string Scheme = "token";

    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["market"] = "The market's id.",
        ["member"] = "The member's id.",
        ["auction"] = "The auction's id.",
        ["token"] = "The token's id, not its text.",
        ["day"] = "A delivery day, such as 2026-06-21.",
        ["month"] = "A month, such as 2026-06.",
        ["period"] = "A year, a month or a day, such as 2026, 2026-06 or 2026-06-21.",
        ["language"] = "en or de; by default the market's.",
        ["name"] = "The file's name.",
        ["preview"] = "If true, nothing is stored.",
        ["unit"] = "The unit of the file's values, such as kWh or kW, where the file does not say.",
        ["dateOrder"] = "dmy, mdy or ymd, where the file's dates leave it open.",
        ["decimal"] = "point or comma, where the file's numbers leave it open.",
        ["direction"] = "import or export, where the file does not say.",
        ["stamps"] = "start or end: which end of its interval a time in the file marks, where that is open.",
        ["values"] = "interval or cumulative: whether the file holds amounts or a counter's readings, where that is open.",
        ["column"] = "The file's column, by its header or an unambiguous part of it.",
        ["where"] = "COLUMN=VALUE keeps only the file's rows with this label. It may be repeated.",
        ["fill"] = "zero, previous or linear: how the file's missing values are filled.",
        ["sheet"] = "The sheet or the table to read, where the file has several.",
        ["fileZone"] = "The zone of the file's times, if they have no offset and are not the market's.",
        ["side"] = "import, the default, or export.",
        ["round"] = "The round of the query, from 1.",
        ["after"] = "What you have seen last: the round of a query, the id of an open auction, or else the version.",
        ["wait"] = $"How many seconds to wait for news, up to {ServerLimits.WaitSeconds}. Then the answer is what there is.",
    };

    /// <summary>It is made once, since that takes long and anybody may ask for it.</summary>
    public static void MapApiDocument(this WebApplication app)
    {
        var json = new Lazy<Task<byte[]>>(async () =>
        {
            var provider = app.Services.GetRequiredKeyedService<IOpenApiDocumentProvider>(Version);
            var document = await provider.GetOpenApiDocumentAsync();
            return Encoding.UTF8.GetBytes(await document.SerializeAsJsonAsync(OpenApiSpecVersion.OpenApi3_1));
        });
        app.MapGet(
            $"/openapi/{Version}.json",
            async context => await Results.Bytes(await json.Value, "application/json").ExecuteAsync(context));
    }

    public static void Describe(OpenApiOptions options)
    {
        options.AddSchemaTransformer<MessageSchemas>();
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new()
            {
                Title = "ClockExchange",
                Version = Version,
                Description = "A member calls getIdentity, getOpenAuction, getTerms and register, then getQuery and answer for "
                    + "each round, and at the end getStatement. Buying is positive, energy is in kWh, and prices are per kWh. "
                    + "An unknown field in a request is refused, but later versions may add fields to responses.",
            };

            // Behind a proxy the server does not know its own address.
            document.Servers = [];
            document.AddComponent<IOpenApiSecurityScheme>(
                Scheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
            document.Security = [new() { [new(Scheme, document)] = [] }];
            return Task.CompletedTask;
        });
        options.AddOperationTransformer(async (operation, context, cancellation) =>
        {
            foreach (var parameter in (operation.Parameters ?? []).OfType<OpenApiParameter>())
            {
                parameter.Description = Parameters[parameter.Name!];
                if (parameter is { Name: "day", Schema: OpenApiSchema day })
                {
                    day.Format = "date";
                }
            }

            var schema = await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancellation);
            context.Document?.AddComponent<IOpenApiSchema>(nameof(Problem), schema);
            (operation.Responses ??= [])["default"] = new OpenApiResponse
            {
                Description = "A refusal, with its reason. After 429 or 503, send the same request again.",
                Content = new Dictionary<string, OpenApiMediaType>
                {
                    [ProblemResponses.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), context.Document) },
                },
            };
        });
    }
}
