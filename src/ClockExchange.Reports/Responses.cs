using ClockExchange.Prosumers;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports;

/// <summary>The members' answers to one package query.</summary>
public static class Responses
{
    public static void WriteJson(Stream stream, ImmutableArray<Product> products, double[] prices, Response[] responses) =>
        Json.WriteDocument(stream, json =>
        {
            json.Write("products", products.Select(product => product.Name));
            json.Write("prices", prices);
            json.WriteObjects("members", responses, response =>
            {
                json.WriteString("name", response.Name);
                json.Write("package", response.Package);
                json.Write("utility", response.Utility);
                json.Write("gap", response.Gap);
            });
        });

    /// <summary>Whole packages where they fit on a line, and their totals otherwise.</summary>
    public static void WriteTable(TextWriter writer, ImmutableArray<Product> products, Response[] responses)
    {
        var whole = products.Length <= 8;
        string[] header = ["Member", "Utility", .. whole ? products.Select(product => product.Name) : ["Buys", "Sells"]];
        Table(writer, responses
            .Select(response => (string[])
                [response.Name, Number(response.Utility), .. Volumes(response.Package).Select(volume => Number(volume))])
            .Prepend(header));
        if (!whole)
        {
            writer.WriteLine($"\nVolumes are totals over {products.Length} products; --json gives each package in full.");
        }

        foreach (var response in responses.Where(response => response.Gap > 0))
        {
            writer.WriteLine(Invariant(
                $"The answer of {Escape(response.Name)} is not proven best. Another may be better by up to {response.Gap:G2}."));
        }

        double[] Volumes(double[] package) =>
            whole ? package : [package.Sum(volume => Math.Max(0, volume)), package.Sum(volume => Math.Max(0, -volume))];
    }
}
