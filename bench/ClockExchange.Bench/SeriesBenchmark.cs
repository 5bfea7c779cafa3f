using System.Diagnostics;
using System.Globalization;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Bench;

/// <summary>
/// Loads every slot of every home from a cold start. Each case needs a process of its own for that, and for its memory.
/// </summary>
internal sealed class SeriesBenchmark : IBenchmark
{
    private const int Homes = 250;
    private const int Days = 365;
    private static readonly DeliveryDay First =
        new(new(2026, 1, 1), DateTimeZoneProviders.Tzdb["Europe/Lisbon"], Duration.FromMinutes(15));

    public string Name => "series";

    public string Description => "Reading time series: portugal-250, or a year of 250 homes. Give portugal, wide or files.";

    public void Run(string[] args)
    {
        if (args is ["portugal"])
        {
            var folder = Measure.Shared("communities/portugal-250");
            string[] paths =
                [Path.Combine(folder, "load.csv"), Path.Combine(folder, "solar.csv"), Path.Combine(folder, "tariff.csv")];
            Report(paths, First with { Date = new(2026, 6, 15) }, 1);
            return;
        }

        var scratch = Directory.CreateTempSubdirectory("clockx-bench");
        try
        {
            var files = args is ["files"] ? Homes : 1;
            Report([.. Enumerable.Range(0, files).Select(i => WriteYear(scratch.FullName, i, Homes / files))], First, Days);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string WriteYear(string folder, int number, int homes)
    {
        var (path, random) = (Path.Combine(folder, $"{number}.csv"), new Random(number));
        using var writer = new StreamWriter(path);
        writer.WriteLine("time," + string.Join(',', Enumerable.Range(0, homes).Select(home => $"home-{home}")));
        for (var slot = 0; slot < 96 * Days; slot++)
        {
            writer.Write(
                First.StartOf(slot).InZone(First.Zone).ToDateTimeUnspecified().ToString("s", CultureInfo.InvariantCulture));
            for (var home = 0; home < homes; home++)
            {
                writer.Write(Invariant($",{random.Next(2000) / 1000.0}"));
            }

            writer.WriteLine();
        }

        return path;
    }

    private static void Report(string[] paths, DeliveryDay first, int days)
    {
        var (total, plain, usedBefore) = (0.0, 0.0, Environment.CpuUsage.TotalTime);
        var seconds = Measure.Seconds(() =>
        {
            var cache = new SeriesCache();
            var series = paths.SelectMany(path => File.ReadLines(path).First().Split(',').Skip(1)
                .Select(column => (path, Options: new SeriesOptions { Column = column, Unit = "kWh" }))).ToList();
            for (var day = first; day.Date < first.Date.PlusDays(days); day = day.Next)
            {
                total += series.Sum(one => cache.Slots([one.path], one.Options, day, Quantity.Energy).Values.Sum());
            }
        });
        var (peak, used) = (Process.GetCurrentProcess().PeakWorkingSet64 >> 20, Environment.CpuUsage.TotalTime - usedBefore);
        var baseline = Measure.Seconds(() => plain = paths.SelectMany(path => File.ReadLines(path).Skip(1))
            .Sum(line => line.Split(',').Skip(1).Sum(cell => double.Parse(cell, CultureInfo.InvariantCulture))));
        var megabytes = paths.Sum(path => new FileInfo(path).Length) / 1e6;
        Console.WriteLine($"{megabytes:F1} MB in {seconds:F2} s ({used.TotalSeconds:F2} s of CPU), with {peak} MiB at the peak");
        Console.WriteLine(
            $"{seconds / baseline:F1} times the {baseline:F2} s of only splitting the lines and parsing the numbers");
        Console.WriteLine($"The totals are {total:F3} and {plain:F3}");
    }
}
