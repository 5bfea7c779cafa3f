using System.Diagnostics;
using System.Globalization;
using ClockExchange.Scenarios;
using NodaTime;

namespace ClockExchange.Bench.Communities;

/// <summary>Loads a scenario from a cold start, each household's plan alone included.</summary>
internal sealed class LoadingBench : IBenchmark
{
    private const int Homes = 250;
    private const int Days = 365;

    public string Name => "loading";

    public string Description =>
        "Loading households: portugal-250, or a year of quarter-hours for 250 homes. Give portugal or year.";

    public void Run(string[] args)
    {
        if (args is ["portugal"])
        {
            Report(Measure.Shared("communities/portugal-250/community.yaml"), days: 1);
            return;
        }

        var scratch = Directory.CreateTempSubdirectory("clockx-bench");
        try
        {
            Report(WriteYear(scratch.FullName), Days);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>As in portugal-250, four in five homes have solar and three in five a battery.</summary>
    private static string WriteYear(string folder)
    {
        var random = new Random(0);
        WriteTable(Path.Combine(folder, "load.csv"), _ => random.Next(2000));
        WriteTable(Path.Combine(folder, "solar.csv"), hour => hour is > 6 and < 19 ? random.Next(4000) : 0);
        var path = Path.Combine(folder, "community.yaml");
        File.WriteAllLines(path,
        [
            "format: 1", "timeZone: Etc/UTC", "start: 2026-01-01", "slot: 15min",
            "grid: {import: {daily: {'07:00': 0.3, '22:00': 0.2}}, export: 0.05}", "members:",
            .. Enumerable.Range(0, Homes).Select(home => $"  - {{name: home-{home}, devices: [{Device("load", home)}"
                + (home % 5 < 4 ? $", {Device("solar", home)}" : "")
                + (home % 5 < 3 ? ", {type: battery, capacity: 10, power: 5, initial: 3}" : "") + "]}"),
        ]);
        return path;

        static string Device(string type, int home) =>
            $"{{type: {type}, profile: {{file: {type}.csv, column: home-{home}, unit: kW}}}}";
    }

    private static void WriteTable(string path, Func<int, int> watts) => File.WriteAllLines(path, Enumerable.Range(0, 96 * Days)
        .Select(slot => new LocalDateTime(2026, 1, 1, 0, 0).PlusMinutes(15 * slot))
        .Select(time => Invariant($"{time:s},") + string.Join(
            ',', Enumerable.Range(0, Homes).Select(_ => Invariant($"{watts(time.Hour) / 1e3}"))))
        .Prepend("time," + string.Join(',', Enumerable.Range(0, Homes).Select(home => $"home-{home}"))));

    private static void Report(string path, int days)
    {
        var started = Stopwatch.GetTimestamp();
        var source = ScenarioFile.Open(path);
        var first = source(null).Day!.Date;
        var loaded = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var rest = Measure.Seconds(() => Enumerable.Range(1, days - 1).ToList().ForEach(day => source(first.PlusDays(day))));
        var peak = Process.GetCurrentProcess().PeakWorkingSet64 >> 20;
        var files = Directory.GetFiles(Path.GetDirectoryName(path)!, "*.csv");
        var baseline = Measure.Seconds(() => _ = files.SelectMany(file => File.ReadLines(file).Skip(1))
            .Sum(line => line.Split(',').Skip(1).Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture))));
        Console.WriteLine(
            $"{files.Sum(file => new FileInfo(file).Length) / 1e6:F1} MB read and the first day built in {loaded:F2} s");
        Console.WriteLine(
            $"{loaded / baseline:F1} times the {baseline:F2} s of only splitting the lines and parsing the numbers");
        Console.WriteLine($"The other {days - 1} days built in {rest:F2} s, with {peak} MiB at the peak");
    }
}
