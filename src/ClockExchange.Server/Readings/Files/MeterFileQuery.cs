using System.Text.RegularExpressions;
using ClockExchange.Series;
using Microsoft.AspNetCore.Mvc;
using NodaTime;

namespace ClockExchange.Server.Readings;

/// <summary>What the operator says of a meter file, in the query of its upload.</summary>
internal sealed partial record MeterFileQuery(
    [FromQuery(Name = "name")] string? Name,
    [FromQuery(Name = "preview")] bool? Preview,
    [FromQuery(Name = "member")] string? Member,
    [FromQuery(Name = "direction")] string? Direction,
    [FromQuery(Name = "unit")] string? Unit,
    [FromQuery(Name = "dateOrder")] string? DateOrder,
    [FromQuery(Name = "decimal")] string? Decimal,
    [FromQuery(Name = "stamps")] string? Stamps,
    [FromQuery(Name = "values")] string? Values,
    [FromQuery(Name = "fileZone")] string? FileZone)
{
    /// <summary>The readers name the flags of the command line. This names the query's instead, and drops those that it lacks.</summary>
    public static string Reword(string message) => Flag().Replace(
        ForeignAdvice().Replace(message, ""),
        flag => ParameterOf(flag.Groups[1].Value) + (flag.Groups[2].Success ? "=" : ""));

    public MeterFileOptions Options(MarketSettings market)
    {
        Require.That(
            Unit is null || Series.Unit.Parse(Unit) is { Quantity: Quantity.Energy }, "unit must be one such as kWh, Wh, kW or W.");
        var fileZone = FileZone is null ? null : Zones.Find(FileZone);
        Require.That(FileZone is null || fileZone is not null, "fileZone must be a zone such as Europe/Vienna or UTC.");
        return new(DateTimeZoneProviders.Tzdb[market.TimeZone])
        {
            Unit = Unit,
            FileZone = fileZone,
            DateOrder = Require.Choice<DateOrder>("dateOrder", DateOrder),
            Decimal = Require.Choice<DecimalMark>("decimal", Decimal),
            Stamps = Require.Choice<StampSide>("stamps", Stamps),
            Values = Require.Choice<ValueKind>("values", Values),
            Role = Require.Choice<MeterDirection>("direction", Direction) switch
            {
                MeterDirection.Import => FlowRole.Import,
                MeterDirection.Export => FlowRole.Export,
                _ => null,
            },
        };
    }

    private static string ParameterOf(string flag) => flag switch
    {
        "role" => "direction",
        "date-order" => "dateOrder",
        "time-zone" or "file-zone" => "fileZone",
        _ => flag,
    };

    [GeneratedRegex(@"(?<= )--(unit|role|decimal|date-order|stamps|values|time-zone|file-zone)\b( (?!with|to ))?")]
    private static partial Regex Flag();

    [GeneratedRegex(@" (?:Give|Choose rows with|Choose rows as in) --(?:column|where|sheet|day)\b.*$")]
    private static partial Regex ForeignAdvice();
}
