using System.Text.Json;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Text;

namespace ClockExchange.Tests.Series;

/// <summary>Writes small files, and runs <c>clockx series</c> on them. In a file's text, ~ ends a line.</summary>
public abstract class SeriesTest : IDisposable
{
    private int files;

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double?[] Values(JsonElement series) =>
        [.. series.Items("intervals").Select(item => item.GetProperty("value") is { ValueKind: JsonValueKind.Number } value
            ? Math.Round(value.GetDouble(), 9)
            : (double?)null)];

    protected static string Rows(int count, Func<int, string> row) =>
        string.Concat(Enumerable.Range(0, count).Select(i => "~" + row(i)));

    /// <summary>Flags are separated by spaces, and in them ^ stands for a space.</summary>
    protected static string[] Arguments(string path, string flags) =>
        ["series", path, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(flag => flag.Replace('^', ' '))];

    private protected static DeliveryDay Day(string date, int minutes = 15, string zone = "Europe/Copenhagen") =>
        new(LocalDatePattern.Iso.Parse(date).Value, DateTimeZoneProviders.Tzdb[zone], Duration.FromMinutes(minutes));

    protected string Write(string text) => Folder.Write($"{++files}.csv", text.Replace('~', '\n'));

    protected JsonElement Read(string text, string flags = "") => Run.Json(Arguments(Write(text), flags));

    private protected Run Try(string text, string flags = "") => Run.Of(Arguments(Write(text), flags));
}
