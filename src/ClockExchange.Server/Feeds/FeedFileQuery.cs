using ClockExchange.Series;
using Microsoft.AspNetCore.Mvc;

namespace ClockExchange.Server.Feeds;

/// <summary>The parameters of an upload of prices or radiation. Most are the flags of clockx series.</summary>
internal sealed record FeedFileQuery(
    [FromQuery(Name = "name")] string? Name,
    [FromQuery(Name = "preview")] bool? Preview,
    [FromQuery(Name = "column")] string? Column,
    [FromQuery(Name = "where")] string[] Where,
    [FromQuery(Name = "unit")] string? Unit,
    [FromQuery(Name = "stamps")] string? Stamps,
    [FromQuery(Name = "fill")] string? Fill,
    [FromQuery(Name = "fileZone")] string? FileZone,
    [FromQuery(Name = "dateOrder")] string? DateOrder,
    [FromQuery(Name = "decimal")] string? Decimal,
    [FromQuery(Name = "sheet")] string? Sheet)
{
    public SeriesOptions Options()
    {
        Require.That(Array.TrueForAll(Where, text => text.IndexOf('=') > 0), "where must be COLUMN=VALUE.");
        Require.That(Unit is null || Series.Unit.Parse(Unit) is not null, $"unit must be one such as {Series.Unit.Examples}.");
        Require.That(
            FileZone is null || Zones.Find(FileZone) is not null, "fileZone must be a zone such as Europe/Vienna or UTC.");
        return new()
        {
            Column = Column,
            Where = [.. Where.Select(text => text.Split('=', 2)).Select(parts => (parts[0], parts[1]))],
            Unit = Unit,
            Stamps = Require.Choice<StampSide>("stamps", Stamps),
            Fill = Require.Choice<GapFill>("fill", Fill) ?? GapFill.None,
            FileZone = FileZone is null ? null : Zones.Find(FileZone),
            DateOrder = Require.Choice<DateOrder>("dateOrder", DateOrder),
            Decimal = Require.Choice<DecimalMark>("decimal", Decimal),
            Sheet = Sheet,
        };
    }
}
