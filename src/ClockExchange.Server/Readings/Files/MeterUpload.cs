using ClockExchange.Series;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Statements;

namespace ClockExchange.Server.Readings;

/// <summary>Takes a portal's export or a grid operator's report in: all of its readings, or none.</summary>
internal sealed class MeterUpload(MeteredDays days, ReadingStore store, StatementStore statements, TimeProvider time)
{
    private const int MostWarnings = 100;

    private static readonly SeriesLimits Limits = new()
    {
        Bytes = ServerLimits.MeterFileBytes,
        UnzippedBytes = 8 * ServerLimits.MeterFileBytes,
        Cells = ServerLimits.MeterFileReadings,
    };

    /// <exception cref="InputException">The file cannot be read, or holds nothing for this market.</exception>
    public async Task<MeterFileReport> Take(Guid market, string name, ReadOnlyMemory<byte> bytes, MeterFileQuery query)
    {
        var roster = await days.Roster(market);
        var holders = new MeterHolders(roster, query.Member);
        try
        {
            var options = query.Options(roster.Market.Settings) with { KnownIdIn = holders.IdIn };
            var file = MeterFile.Read(name, bytes, options, Limits);
            return file.Faults.Count == 0
                ? await Take(roster, holders, name, file, query.Preview is true)
                : throw new InputException(file.Faults);
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(MeterFileQuery.Reword)]);
        }
    }

    /// <summary>All that follows the parsing.</summary>
    public async Task<MeterFileReport> Take(Roster roster, MeterHolders holders, string name, MeterFile file, bool isPreview)
    {
        var settings = roster.Market.Settings;
        var warnings = new List<string>();
        var cutter = new MeterDays(settings, Schedule.Today(settings, time.GetUtcNow()), warnings);
        var shares = new List<MeterShare>();
        foreach (var meter in file.Meters)
        {
            var holding = holders.Of(meter);
            warnings.AddRange(Doubt(meter, holding, holders.Chosen) is { } doubt ? [doubt] : []);
            shares.AddRange(holding is null ? [] : cutter.Cut(meter, holding));
        }

        cutter.Finish();
        if (shares is [])
        {
            throw new InputException([$"{name}: it has no reading for any member.", .. warnings.Distinct()]);
        }

        var news = ByMemberAndDay(name, shares);
        var meters = new MeterSummaries(settings, shares).All();
        var issued = (await statements.Months(roster.Id)).Select(month => month.Month).ToHashSet();
        var effects = isPreview ? await store.Preview(roster.Id, news) : await store.Store(roster.Id, news);
        var changedDays = news.Where((_, i) => effects[i] != UploadEffect.Unchanged).Select(each => each.Day).Distinct();
        var corrected = changedDays.Select(day => DayRange.MonthOf(day).MonthName).Distinct().Where(issued.Contains);
        return new(
            Stored: !isPreview,
            meters,
            effects.Count(effect => effect == UploadEffect.Added),
            effects.Count(effect => effect == UploadEffect.Changed),
            effects.Count(effect => effect == UploadEffect.Unchanged),
            Shortened(
            [
                .. corrected.Select(month => $"The statements for {month} have been issued. The next ones will carry a correction."),
                .. MeterSummaries.Difference(meters) is { } difference ? [difference] : Array.Empty<string>(),
                .. warnings.Distinct(),
                .. file.Warnings.Select(MeterFileQuery.Reword),
            ]));
    }

    private static string[] Shortened(string[] warnings) =>
        warnings.Length <= MostWarnings ? warnings : [.. warnings[..MostWarnings], $"And {warnings.Length - MostWarnings} more."];

    private static string? Doubt(Meter meter, Holding? holding, MemberInfo? chosen) => holding switch
    {
        null when meter.Id is null => $"Left out {MeterDays.Title(meter)}: it names no metering point. Choose its member.",
        null => $"Left out {MeterDays.Title(meter)}: no member has this metering point. Add it to a member's meters.",
        { Key: MeterIds.Whole, Members: [{ Meters: [_, ..] } member] } when meter.Id is not null =>
            $"{MeterDays.Title(meter)} is none of the metering points of {member.Name}, and stands in for all of them.",
        { Members: [var holder, ..] all } when chosen is not null && !all.Contains(chosen) =>
            $"{MeterDays.Title(meter)} goes to {holder.Name}, who has this metering point, and not to {chosen.Name}.",
        _ => null,
    };

    private static List<NewReadings> ByMemberAndDay(string name, List<MeterShare> shares)
    {
        var news = new List<NewReadings>();
        foreach (var member in shares.GroupBy(share => share.Member.Id))
        {
            foreach (var day in member.SelectMany(share => share.Days).GroupBy(each => each.Day, each => each.Register))
            {
                MeterRegister[] registers = [.. day];
                if (registers.Index().Any(each => registers.Take(each.Index).Any(each.Item.Contradicts)))
                {
                    throw new InputException(
                        Invariant($"{name}: several of its meters would go to {member.First().Member.Name} on {day.Key:O}: ")
                        + $"{Words.List(member.Select(share => share.Label ?? "one without an id").Distinct())}. "
                        + "Give each member its metering point ids, or send one meter's file at a time.");
                }

                news.Add(new(member.Key, day.Key, new(registers[0].Energy.Length, registers)));
            }
        }

        return news;
    }
}
