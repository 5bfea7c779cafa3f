using ClockExchange.Scenarios;
using ClockExchange.Studies.Backtests;
using NodaTime;
using static ClockExchange.Tests.Support.Street;

namespace ClockExchange.Tests.Studies.Backtests;

/// <summary>A street whose series are columns of one hourly file, which a test writes from a function.</summary>
internal sealed class MeasuredStreet : IDisposable
{
    public const int Days = 10;

    private const string Battery = "{type: battery, capacity: 6, power: 3, initial: 2}";

    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Copenhagen"];

    private readonly Street street;

    /// <param name="value">The value of a column, on a day counted from 0, in an hour of the clock. NaN leaves a gap.</param>
    /// <param name="grid">The grid's prices.</param>
    /// <param name="first">The file's first day.</param>
    public MeasuredStreet(
        Func<string, int, int, double> value, string grid = "{import: 0.3, export: 0.05}", LocalDate? first = null)
    {
        First = first ?? new(2026, 6, 1);
        street = new() { Start = Date(0), Slot = "60min", Grid = grid, Top = "currency: EUR\nlocalFee: 0" };
        string[] columns = ["a", "b", "sun", "outdoor"];
        var rows = new List<string> { "time,a (kWh),b (kWh),sun (kWh),outdoor (°C)" };
        for (var time = Zone.AtStartOfDay(First); time.Date < First.PlusDays(Days); time = time.PlusHours(1))
        {
            var day = Period.DaysBetween(First, time.Date);
            var cells = columns.Select(column => value(column, day, time.Hour))
                .Select(x => double.IsNaN(x) ? "" : Invariant($"{x}"));
            rows.Add(Invariant($"{time.ToDateTimeOffset():yyyy-MM-ddTHH:mm:sszzz},{string.Join(',', cells)}"));
        }

        File.WriteAllLines(Folder["data.csv"], rows);
    }

    public LocalDate First { get; }

    public TempFolder Folder => street.Folder;

    /// <summary>Homes with every kind of device. A tight connection pushes one off its schedule.</summary>
    public static string[] Varied(string options = "") =>
    [
        Home("roof", Load(Column("a", options)), Solar(Column("sun", options + ", factor: 2"))),
        Home("store", Load(Column("b", options)), Solar(Column("sun", options)), Battery)
            .Replace("devices", "importLimit: 2.2, devices", StringComparison.Ordinal),
        Home("car", Load(Column("a", options)), "{type: ev, arrival: '15:00', departure: '07:00', energy: 8, power: 4}"),
        Home("warm", $"{{type: heatPump, power: 2, heatLoss: 0.2, outdoor: {Column("outdoor", options)}}}"),
        Home("wash", Load(Column("b", options)), "{type: appliance, power: 1, duration: 2, earliest: '08:00', latest: '18:00'}"),
    ];

    public static string Column(string name, string options = "") => $"{{file: data.csv, column: {name}{options}}}";

    public static string Solar(string profile) => $"{{type: solar, profile: {profile}}}";

    /// <summary>Believable values that differ from day to day.</summary>
    public static double Noisy(string column, int day, int hour)
    {
        var noise = SeededRandom.For((100 * day) + hour, column).Uniform(0, 1);
        return column switch
        {
            "sun" => Math.Max(0, 6 - Math.Abs(hour - 13)) * SeededRandom.For(day, column).Uniform(0.2, 0.8),
            "outdoor" => 5 + (6 * noise),
            _ => 0.2 + (1.8 * noise * noise),
        };
    }

    public string Date(int day) => Invariant($"{First.PlusDays(day):uuuu-MM-dd}");

    public string Write(params string[] members) => street.Write(members);

    /// <summary>The arguments of a quick backtest.</summary>
    public string[] Command(string[] members, int from, int days, params string[] flags) =>
        ["backtest", Write(members), "--day", Date(from), "--days", $"{days}", "--rounds", "10", .. flags];

    /// <summary>The days with the exchange, in full. The run may go on for some days, to which the homes look ahead.</summary>
    public DeliveredDay[] Trade(string[] members, int from, int days, string rule = "auto", int daysAfter = 0)
    {
        var file = CommunityFile.Open(Write(members))!;
        var first = file.Real(First.PlusDays(from)).Day!;
        var last = first.Date.PlusDays(days - 1 + daysAfter);
        var run = new MarketRun(file, new() { Rule = rule, Options = new() { MaxRounds = 6 } }, first, last);
        return
        [
            .. Enumerable.Range(0, days)
                .Select(d => run.Run(first with { Date = first.Date.PlusDays(d) }, TestContext.Current.CancellationToken)),
        ];
    }

    public void Dispose() => street.Dispose();
}
