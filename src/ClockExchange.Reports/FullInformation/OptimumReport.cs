using System.Text.Json;
using ClockExchange.Reports.Networks;
using ClockExchange.Scenarios;
using ClockExchange.Solvers;
using ClockExchange.Studies.FullInformation;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.FullInformation;

/// <summary>The full-information optimum, for programs and for people.</summary>
public static class OptimumReport
{
    public static void WriteJson(Stream stream, Scenario scenario, Optimum optimum) => Json.WriteDocument(stream, json =>
    {
        var status = JsonNamingPolicy.CamelCase.ConvertName(optimum.Status.ToString());
        json.WriteString("status", optimum.NoneFits ? "overloaded" : status);
        json.WriteString("balance", BalanceName(optimum));
        WriteOrNull(json, "welfare", optimum.Allocation?.Welfare);
        WriteOrNull(json, "upperBound", optimum.UpperBound);
        WriteOrNull(json, "dual", optimum.Dual?.Dual);
        json.WriteBoolean("dualIsLeast", optimum.DualIsLeast);
        WriteOrNull(json, "dualityGap", optimum.DualityGap);
        WriteOrNull(json, "relativeGap", optimum.RelativeGap);
        json.Write("products", scenario.Products.Select(product => product.Name));
        json.Write("prices", optimum.Dual?.Prices ?? []);
        NetworkJson.Write(json, optimum.Network);
        json.WriteObjects("members", optimum.Allocation is null ? [] : scenario.Members, member =>
        {
            json.WriteString("name", member.Name);
            json.Write("package", optimum.Allocation?.Packages[optimum.Problem.Market.IndexOf(member.Name)] ?? []);
        });
    });

    public static void WriteSummary(TextWriter writer, Scenario scenario, Optimum optimum)
    {
        writer.WriteLine(
            $"{Escape(scenario.Name)}: {Count(scenario.Members.Length, "member")}, {Count(scenario.Products.Length, "product")}, "
            + $"{BalanceName(optimum)} balance\n");
        if (optimum.Dual is { } dual)
        {
            Table(writer, scenario.Products.Zip(dual.Prices, (product, price) => new[] { product.Name, Number(price, 4) })
                .Prepend(["Product", "Price"]));
            writer.WriteLine();
        }

        Table(writer, Facts(optimum).Concat(NetworkSummary.Facts(optimum, scenario.Day)), text: true);
    }

    private static IEnumerable<string[]> Facts(Optimum optimum)
    {
        yield return ["Status", optimum.Status switch
        {
            _ when optimum.NoneFits => "overloaded: no allocation fits the network",
            SolveStatus.Optimal => "optimal",
            SolveStatus.Infeasible => "infeasible: no allocation balances every product. --balance external lets the grid help",
            SolveStatus.TimeLimit => "time limit reached before a proof; --time-limit gives it longer",
            _ => "the solver could close the gap no further",
        }];
        if (optimum.UpperBound is { } bound)
        {
            yield return ["Welfare", optimum.Allocation is { } best ? Number(best.Welfare) : "no balanced allocation found yet"];
            yield return ["Upper bound", Number(bound)];
        }

        if (optimum.Dual is { } dual)
        {
            yield return ["Lagrange dual", Number(dual.Dual) + (optimum.DualIsLeast ? "" : ", the least so far")];
        }

        if (optimum.DualityGap is { } gap)
        {
            var share = optimum.RelativeGap is { } relative ? $" ({Percent(relative, 4)})" : "";
            yield return ["Duality gap", (optimum.Status == SolveStatus.Optimal ? "" : "at most ") + Number(gap) + share];
        }
    }

    private static string BalanceName(Optimum optimum) => optimum.Problem.Balance == Balance.Strict ? "strict" : "external";

    private static void WriteOrNull(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.Write(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
