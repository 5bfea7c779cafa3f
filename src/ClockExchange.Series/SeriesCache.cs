using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using NodaTime;

namespace ClockExchange.Series;

/// <summary>One value for each slot of a day, and what the user should be told about them.</summary>
/// <param name="Values">The caller's own array.</param>
/// <param name="Warnings">Lines that name the file. Those about the whole file come with every day: show each once.</param>
public sealed record SlotValues(double[] Values, IReadOnlyList<string> Warnings);

/// <summary>Reads time series, each file once however many columns and days are asked for. Any thread may call it.</summary>
/// <remarks>Bad input is an <see cref="InputException"/>, and so is a missing value in a day whose slots are asked for.</remarks>
public sealed partial class SeriesCache(SeriesLimits? limits = null)
{
    private readonly SeriesLimits limits = limits ?? new();
    private readonly ConcurrentDictionary<(string, string?, DateOrder?, DecimalMark?), Lazy<FileParts>> files = new();
    private readonly ConcurrentDictionary<(SeriesFile, SeriesOptions, string, Quantity?), Lazy<TimeSeries>> series = new();
    private readonly ConcurrentDictionary<(string, SeriesOptions, string, Quantity?), Lazy<TimeSeries>> joined = new();
    private readonly ConcurrentDictionary<(SeriesFile, int), SeriesFile> dated = new();

    /// <summary>The kWh, the mean price per kWh or the mean °C in each slot. Prices in another currency are refused.</summary>
    public SlotValues Slots(string[] paths, SeriesOptions options, DeliveryDay day, Quantity wanted, string? currency = null) =>
        InScenarioWords(() =>
        {
            var found = Read(paths, options with { TimeZone = options.TimeZone ?? day.Zone }, wanted, day.Date);
            if (currency is not null && !found.Unit.MayBeIn(currency))
            {
                throw new InputException(
                    $"{paths[0]}: {found.Name} is in {found.Unit.Name}, but the scenario's currency is {currency}. "
                    + "Currencies are not converted.");
            }

            var filled = found.FilledNote(day.Start, day.End, day.Zone);
            return new SlotValues(found.Resample(day), [.. found.Warnings.Concat(filled).Select(AsKeys)]);
        });

    /// <summary>
    /// The slots of a day of history, with NaN where nothing was measured. Only zeros may fill a gap, since the other fills can
    /// draw on later days.
    /// </summary>
    public double[] PastSlots(string[] paths, SeriesOptions options, DeliveryDay day, Quantity wanted, LocalDate traded) =>
        InScenarioWords(() => Read(paths, options with { TimeZone = options.TimeZone ?? day.Zone }, wanted, traded)
            .Spread(day, keepsFilled: options.Fill == GapFill.Zero));

    /// <summary>A whole series in the file's own intervals. A day that it must hold can settle what 01/02/2026 means.</summary>
    public TimeSeries Read(string path, SeriesOptions options, Quantity? wanted = null, LocalDate? day = null)
    {
        var file = Open(path, options, wanted, day);
        return series.GetOrAdd(Key(file, options, wanted), _ => new(() => Build(file, options, wanted))).Value;
    }

    /// <summary>The same for files that each hold a part of the series' time.</summary>
    public TimeSeries Read(string[] paths, SeriesOptions options, Quantity? wanted = null, LocalDate? day = null)
    {
        return paths is [var only]
            ? Read(only, options, wanted, day)
            : joined.GetOrAdd(Key(string.Join('\0', paths), options, wanted), _ => new(Join)).Value;

        TimeSeries Join() => Joining.Join(
            [.. paths.Select(path => Build(Open(path, options, wanted), options with { Fill = GapFill.None }, wanted))],
            options.Fill,
            limits);
    }

    /// <summary>A list is compared by reference, so the key holds the conditions as text.</summary>
    private static (T, SeriesOptions, string, Quantity?) Key<T>(T source, SeriesOptions options, Quantity? wanted) =>
        (source, options with { Where = Array.Empty<(string, string)>() }, string.Join('\0', options.Where), wanted);

    private TimeSeries Build(SeriesFile file, SeriesOptions options, Quantity? wanted) =>
        SeriesBuilder.Build(file, options, wanted, limits);

    private SeriesFile Open(string path, SeriesOptions options, Quantity? quantity = null, LocalDate? day = null)
    {
        var file = Parse(path, options).Choose(options, quantity);
        int? wanted = day is { } date ? Period.DaysBetween(new(1970, 1, 1), date) : null;
        if (file.IsUndated && wanted is { } number)
        {
            return dated.GetOrAdd((file, number), _ => file.On(number));
        }

        if (file.Times.Doubt is not { } doubt)
        {
            return file;
        }

        var monthFirst = Parse(path, options with { DateOrder = DateOrder.Mdy }).Choose(options, quantity);
        var holding = Array.FindAll([file, monthFirst], reading => reading.Times.Starts.Any(stamp => stamp.Day == wanted));
        return holding is [var only] ? only : throw doubt;
    }

    private FileParts Parse(string path, SeriesOptions options)
    {
        var name = path.Length == 0 || path.Contains('\0') ? path : Path.GetFullPath(path);
        var key = (name, options.Sheet, options.DateOrder, options.Decimal);
        return files.GetOrAdd(key, _ => new(() => FileParts.Read(Archive.ReadFile(path, limits), new(path, options, limits))))
            .Value;
    }

    private static T InScenarioWords<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(AsKeys)]);
        }
    }

    /// <summary>Messages name the fix as a flag. In a scenario <c>--time-zone</c> is the key <c>timeZone</c>.</summary>
    public static string AsKeys(string message) => Flag().Replace(message, flag =>
        flag.Groups[1].Value + flag.Groups[2].Value.ToUpperInvariant() + flag.Groups[3].Value + ":");

    [GeneratedRegex(@"(?<= )--(column|where|unit|time|file|stamps|values|fill|date|decimal|sheet)(?:-(\w)(\w+))?(?= )")]
    private static partial Regex Flag();
}
