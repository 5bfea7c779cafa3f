using System.Text.Json;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Reports;

namespace ClockExchange.Agent;

/// <summary>What an agent leaves for the home's controller: the award of a day, and how each device runs.</summary>
internal sealed class AwardFiles(string folder, Action<string> note)
{
    public string Folder => folder;

    public AwardedDay? Read(DateOnly day) => AwardedDay.Read(Path.Combine(folder, AwardName(day)));

    /// <summary>The latest award before a day that can be read.</summary>
    public AwardedDay? LatestBefore(DateOnly day)
    {
        // Names sort as their dates do.
        var names = Directory.Exists(folder) ? Directory.GetFiles(folder, "award-????-??-??.json") : [];
        return names.Where(path => string.CompareOrdinal(Path.GetFileName(path), AwardName(day)) < 0)
            .OrderDescending(StringComparer.Ordinal)
            .Select(AwardedDay.Read)
            .FirstOrDefault(award => award is not null);
    }

    public bool Exist(DateOnly day) => File.Exists(Path.Combine(folder, AwardName(day)));

    public void Write(Delivery delivery, Statement statement, PlannedDay? day)
    {
        // The award comes last, since its presence says that the day is done.
        List<OutputFile> files = day is null
            ? []
            : [new(Invariant($"schedule-{delivery.Day:O}.csv"), file => WriteCsv(file, delivery, day.Plan))];
        files.Add(new(AwardName(delivery.Day), file => WriteJson(file, delivery, statement, day)));
        OutputFile.WriteAll(files.Select(file => file.In(folder)), CancellationToken.None);
        note($"Awarded after {Terminal.Count(statement.Rounds.Length, "round")}, for a payment of "
            + $"{Terminal.Number(statement.Award!.Payment)} {delivery.Currency}. "
            + $"Wrote {string.Join(" and ", files.Select(file => file.In(folder).Path))}");
    }

    private static string AwardName(DateOnly day) => Invariant($"award-{day:O}.json");

    private static void WriteJson(Stream file, Delivery delivery, Statement statement, PlannedDay? day) =>
        Json.WriteDocument(file, json =>
        {
            var award = statement.Award!;
            json.WriteString("name", award.Name);
            json.WriteString("day", Invariant($"{delivery.Day:O}"));
            json.WriteString("start", delivery.Products[0].Start);
            json.WriteNumber("slots", delivery.Slots);
            json.WriteNumber("slotMinutes", delivery.SlotMinutes);
            json.WriteString("currency", delivery.Currency);
            json.Write("products", delivery.Products.Select(product => product.Name));
            json.Write("prices", statement.ClearingPrices!);
            json.Write("package", award.Package);
            json.Write("payment", award.Payment);
            json.Write("fee", award.Fee);
            json.Write("credit", award.Credit);
            json.Write("importCharge", award.ImportCharge);
            json.Write("localFee", award.LocalFee);
            if (award.Network is { } place)
            {
                json.Write("networkPrices", place.Prices);
            }

            if (day is var (plan, costAlone))
            {
                var cost = award.Payment + award.LocalFee + plan.SupplierCost;
                json.Write("supplierCost", plan.SupplierCost);
                json.Write("cost", cost);
                json.Write("costAlone", costAlone);
                json.Write("saving", costAlone - cost);
                json.Write("meter", plan.Meter);
                WriteIfAny(json, "peak", plan.Peak);
                json.WriteObjects("devices", plan.Devices, schedule => WriteDevice(json, schedule));
            }
        });

    private static void WriteDevice(Utf8JsonWriter json, DeviceSchedule schedule)
    {
        json.WriteString("name", schedule.Device.Name);
        json.Write("energy", schedule.Flows);
        if (schedule.State is { } state)
        {
            json.Write(state.Name, state.Values);
        }

        WriteIfAny(json, "carried", schedule.Carried);
        WriteIfAny(json, "statedInitial", (schedule.Device as StatefulDevice)?.StatedInitial);
    }

    private static void WriteIfAny(Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.Write(name, number);
        }
    }

    private static void WriteCsv(Stream file, Delivery delivery, HouseholdPlan plan) => Csv.Write(
        file,
        ["device", "slot", "start", "energy", "state"],
        from schedule in plan.Devices
        let states = schedule.State?.Values
        from h in Enumerable.Range(0, delivery.Slots)
        let start = Invariant($"{delivery.Products[h].Start:yyyy-MM-ddTHH:mm:sszzz}")
        select (Csv.Cell[])[schedule.Device.Name, h + 1, start, schedule.Flows[h], states?[h]]);
}
