using System.Text.Json;
using ClockExchange.Studies;

namespace ClockExchange.Reports;

/// <summary>A clearing as JSON and CSV, for other programs.</summary>
internal static class ClearingFiles
{
    public static IEnumerable<OutputFile> All(Clearing clearing) =>
    [
        new("result.json", stream => WriteJson(stream, clearing)),
        new("products.csv", stream => WriteProducts(stream, clearing)),
        new("members.csv", stream => WriteMembers(stream, clearing)),
        new("rounds.csv", stream => WriteRounds(stream, clearing)),
    ];

    public static void WriteJson(Stream stream, Clearing clearing) => Json.WriteDocument(stream, json =>
    {
        var outcome = clearing.Outcome;
        json.WriteString("rule", clearing.Rule);
        json.WriteString("status", outcome.Status == AuctionStatus.Converged ? "converged" : "roundLimit");
        json.Write("products", ProductNames(clearing));
        json.Write("prices", outcome.Prices);
        json.WriteObjects("rounds", outcome.Rounds, round =>
        {
            json.Write("prices", round.Prices);
            json.Write("imbalanceIndex", round.ImbalanceIndex);
        });
        json.WriteNumber("bestRound", outcome.BestRound);
        json.Write("imbalanceIndex", outcome.ImbalanceIndex);
        json.WriteStartObject("external");
        json.Write("package", outcome.ExternalPackage);
        json.Write("cost", outcome.ExternalCost);
        json.WriteEndObject();
        json.Write("deficit", outcome.Deficit);
        json.Write("unitFees", outcome.UnitFees);
        json.Write("welfare", clearing.Welfare);
        json.Write("welfareLossBound", outcome.WelfareLossBound);
        json.Write("negativeUtility", clearing.WithNegativeUtility.Select(member => member.Award.Name));
        json.Write("inconsistent", outcome.Inconsistent);
        json.Write("warnings", clearing.Scenario.Warnings.Select(warning => warning.ToString()));
        json.WriteObjects("members", clearing.Members, member => WriteMember(json, member));
    });

    private static void WriteMember(Utf8JsonWriter json, MemberResult member)
    {
        var award = member.Award;
        json.WriteString("name", award.Name);
        json.Write("package", award.Package);
        json.Write("payment", award.Payment);
        json.Write("fee", award.Fee);
        json.Write("credit", award.Credit);
        json.Write("value", member.Value);
        json.Write("utility", member.Utility);
        if (member.Home is not { } home)
        {
            return;
        }

        json.Write("importCharge", award.ImportCharge);
        json.Write("localFee", award.LocalFee);
        json.Write("supplierCost", home.Plan.SupplierCost);
        json.Write("cost", home.Cost);
        json.Write("costAlone", home.CostAlone);
        json.Write("discomfort", home.Plan.Discomfort);
        json.Write("discomfortAlone", home.Alone.Discomfort);
        json.Write("meter", home.Plan.Meter);
        json.WriteObjects("devices", home.Plan.Devices, schedule =>
        {
            json.WriteString("name", schedule.Device.Name);
            json.Write("energy", schedule.Flows);
            if (DeviceStates.Of(schedule) is var (name, states))
            {
                json.Write(name, states);
            }
        });
    }

    private static void WriteProducts(Stream stream, Clearing clearing) => Csv.Write(
        stream,
        ["product", "price", "gridLow", "gridHigh", "external", "unitFee"],
        clearing.Scenario.Products.Select((product, j) => (Csv.Cell[])
        [
            product.Name, clearing.Outcome.Prices[j], product.Band.Low, product.Band.High,
            clearing.Outcome.ExternalPackage[j], clearing.Outcome.UnitFees[j],
        ]));

    private static void WriteMembers(Stream stream, Clearing clearing) => Csv.Write(
        stream,
        ["name", "payment", "fee", "value", "utility", .. ProductNames(clearing)],
        clearing.Members.Select(member => (Csv.Cell[])
            [member.Award.Name, member.Award.Payment, member.Award.Fee, member.Value, member.Utility, .. member.Award.Package]));

    private static void WriteRounds(Stream stream, Clearing clearing) => Csv.Write(
        stream,
        ["round", "imbalanceIndex", .. ProductNames(clearing)],
        clearing.Outcome.Rounds.Select(round => (Csv.Cell[])[round.Number, round.ImbalanceIndex, .. round.Prices]));

    private static IEnumerable<string> ProductNames(Clearing clearing) => clearing.Scenario.Products.Select(product => product.Name);
}
