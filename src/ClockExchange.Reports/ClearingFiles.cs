using System.Text.Json;
using ClockExchange.Billing;
using ClockExchange.Reports.Days;
using ClockExchange.Reports.Networks;
using ClockExchange.Studies;
using ClockExchange.Studies.Days;

namespace ClockExchange.Reports;

/// <summary>A clearing as JSON and CSV, for other programs.</summary>
public static class ClearingFiles
{
    public static IEnumerable<OutputFile> All(Clearing clearing) =>
    [
        new("result.json", stream => WriteJson(stream, clearing)),
        new("products.csv", stream => WriteProducts(stream, [new(clearing)])),
        new("members.csv", stream => WriteMembers(stream, clearing)),
        new("rounds.csv", stream => WriteRounds(stream, clearing)),
        .. clearing.Members.Any(member => member.Home is not null)
            ? [new("schedules.csv", stream => WriteSchedules(stream, clearing))]
            : Array.Empty<OutputFile>(),
    ];

    public static string Name(AuctionStatus status) => JsonNamingPolicy.CamelCase.ConvertName(status.ToString());

    public static void WriteJson(Stream stream, Clearing clearing) => Json.WriteDocument(stream, json =>
    {
        var outcome = clearing.Outcome;
        json.WriteString("rule", clearing.Rule);
        json.WriteString("status", Name(outcome.Status));
        json.WriteString("day", Dates.Of(clearing.Scenario.Day));
        json.WriteString("currency", clearing.Scenario.Currency);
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
        NetworkJson.Write(json, clearing.Network);
        json.WriteObjects("members", clearing.Members, member => WriteMember(json, outcome, member));
    });

    /// <summary>A household's costs beyond its payment.</summary>
    internal static void WriteCosts(
        Utf8JsonWriter json, double importCharge, double localFee, double supplierCost, double cost, double alone)
    {
        json.Write("importCharge", importCharge);
        json.Write("localFee", localFee);
        json.Write("supplierCost", supplierCost);
        json.Write("cost", cost);
        json.Write("costAlone", alone);
    }

    public static void WriteProducts(Stream stream, IEnumerable<DaySummary> days) => Csv.Write(
        stream,
        ["product", "price", "gridLow", "gridHigh", "external", "unitFee", "local", "start"],
        from day in days
        let starts = Dates.Starts(day.Day)
        from j in Enumerable.Range(0, day.Products.Length)
        let product = day.Products[j]
        select (Csv.Cell[])
        [
            product.Name, day.Prices[j], product.Band.Low, product.Band.High, day.External[j], day.UnitFees[j],
            day.Flows[j].Local,
            starts?[product.Slot] ?? "",
        ]);

    private static void WriteMember(Utf8JsonWriter json, Outcome outcome, MemberResult member)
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

        var charges = Charges.Of(outcome, award, home.Plan.SupplierCost);
        WriteCosts(json, charges.ImportCharge, charges.LocalFee, charges.Supplier, charges.Total, home.CostAlone);
        json.Write("discomfort", home.Plan.Discomfort);
        json.Write("discomfortAlone", home.Alone.Discomfort);
        json.Write("meter", home.Plan.Meter);
        json.WriteObjects("devices", home.Plan.Devices, schedule =>
        {
            json.WriteString("name", schedule.Device.Name);
            json.Write("energy", schedule.Flows);
            if (schedule.State is { } state)
            {
                json.Write(state.Name, state.Values);
            }
        });
    }

    private static void WriteSchedules(Stream stream, Clearing clearing)
    {
        var starts = Dates.Starts(clearing.Scenario.Day);
        Csv.Write(
            stream,
            ["name", "device", "slot", "start", "energy", "state"],
            from member in clearing.Members
            from schedule in member.Home?.Plan.Devices ?? []
            let states = schedule.State?.Values
            from h in Enumerable.Range(0, schedule.Flows.Length)
            select (Csv.Cell[])[member.Award.Name, schedule.Device.Name, h + 1, starts?[h] ?? "", schedule.Flows[h], states?[h]]);
    }

    private static void WriteMembers(Stream stream, Clearing clearing) => Csv.Write(
        stream,
        ["name", "payment", "fee", "credit", "value", "utility", .. ProductNames(clearing)],
        clearing.Members.Select(member => (Csv.Cell[])
        [
            member.Award.Name, member.Award.Payment, member.Award.Fee, member.Award.Credit, member.Value, member.Utility,
            .. member.Award.Package,
        ]));

    private static void WriteRounds(Stream stream, Clearing clearing) => Csv.Write(
        stream,
        ["round", "imbalanceIndex", .. ProductNames(clearing)],
        clearing.Outcome.Rounds.Select(round => (Csv.Cell[])[round.Number, round.ImbalanceIndex, .. round.Prices]));

    private static IEnumerable<string> ProductNames(Clearing clearing) =>
        clearing.Scenario.Products.Select(product => product.Name);
}
