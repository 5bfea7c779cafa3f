namespace ClockExchange.Series;

/// <summary>One page of Octopus Energy's unit rates, in pence.</summary>
internal sealed class OctopusRates : IDocumentFormat
{
    private const string WithTax = "value_inc_vat";
    private const string WithoutTax = "value_exc_vat";
    private const string Payment = "payment_method";

    public string Name => "Octopus";

    /// <summary>The address of the next page, if there is one.</summary>
    public static string? NextPage(Element root) => root["next"]?.Text is [_, ..] address ? address : null;

    public bool Matches(Element root) => root["results"] is { } results && results.IsListOf(WithTax);

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        var rows = new TimedRows(request, Unit.Parse("p/kWh")!, [WithTax, WithoutTax], Payment);
        foreach (var rate in root.Need("results").Children)
        {
            var until = rate.Need("valid_to");
            if (until.Kind == ElementKind.Null)
            {
                throw until.Problem("this rate has no end, so it is a fixed price and no series. Give it as a number.");
            }

            double[] prices = [rate.Need(WithTax).Number(), rate[WithoutTax]?.Number() ?? double.NaN];
            rows.Add(rate, rate.Need("valid_from").Time(), until.Time(), prices, rate[Payment]?.Text ?? "");
        }

        var file = rows.ToFile();
        file.Values[0].IsMain = true;
        string[] warnings = NextPage(root) is null ? [] : [$"{request.Path}: this is one page of the rates, and more follow."];
        return [new(Name, file with { Warnings = warnings })];
    }
}
