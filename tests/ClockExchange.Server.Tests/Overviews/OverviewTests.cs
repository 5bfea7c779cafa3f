using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Protocol.ReadingState;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Overviews;

public sealed class OverviewTests
{
    private static readonly DateOnly June30 = new(2026, 6, 30);

    private readonly FakeTimeProvider time = new(new(2026, 7, 3, 9, 0, 0, TimeSpan.Zero));

    [Fact]
    public async Task A_year_a_month_and_a_day_add_up_and_follow_every_change()
    {
        await using var exchange = await Start(time);
        var village = await Village.Found(exchange, Village.Firm, size: 2);
        var market = $"markets/{village.Market}";
        async Task<decimal> Saving() => (await village.Operator.Get<Overview>($"{market}/overview/2026")).Total.Saving;
        await village.ReadDay(June30, [10, 4, 0, 0], [-30, 0, 0, 0]);
        await village.ReadDay(June30.AddDays(2), null, [-3, 0, 0, 0]);

        var year = await village.Operator.Get<Overview>($"{market}/overview/2026");
        Assert.Equal([("2026-06", 2.00m), ("2026-07", 0.60m)], year.Parts.Select(part => (part.Period, part.Figures.Saving)));
        Assert.Equal([2.00m, 0.60m], year.Members.Select(member => member.Figures.Saving));
        var month = await village[0].Get<Overview>("me/overview/2026-06");
        Assert.Equal(new(2.00m, 1.00m, 10, 0, 4, 0, 0), month.Total);
        Assert.Equal(("2026-06-30", 0), (Assert.Single(month.Parts).Period, month.Members.Length));
        Assert.Equal(
            [(10, 0, 0.10), (0, 4, 0.30)],
            (await village[0].Get<Overview>("me/overview/2026-06-30")).Slots[..2]
                .Select(slot => (Math.Round(slot.SharedBought, 9), slot.FromGrid, Math.Round(slot.Price, 9))));

        // A reading of June changes the estimate of July.
        await village.ReadDay(June30, [1, 4, 0, 0]);
        Assert.Equal(0.40m, await Saving());
        await village.Operator.Send(HttpMethod.Put, $"{market}/tariffs/2026-06-30", new Tariff([0.50], [0.10]));
        Assert.Equal(0.60m, await Saving());
        await village.Change(0, new("home-00", Until: June30));
        Assert.Equal(0.40m, await Saving());
        await village.Operator.Send(HttpMethod.Delete, $"{market}/members/{village.Members[0].Id}/readings/2026-06");
        Assert.Equal(0m, await Saving());
    }

    [Fact]
    public async Task The_calendar_and_the_list_say_what_is_missing()
    {
        await using var exchange = await Start(time);
        var village = await Village.Found(exchange, Village.Firm, size: 2);
        var market = $"markets/{village.Market}";
        Assert.Equal([new(ToDoKind.AddReadings, Members: 2)], await village.Operator.Get<ToDo[]>($"{market}/todo"));
        await village.Change(1, new("home-01", Until: June30.AddDays(1)));
        await village.ReadDay(June30, [1, 1, 1, 1], [-1, 0, 0, 0]);
        await village.ReadDay(June30.AddDays(1), [1, 1, 1, 1], [1, null, 1, 1]);

        var calendar = await village.Operator.Get<ReadingCalendar>($"{market}/calendar/2026-07");
        Assert.Equal(
            [[Complete, Missing, NotExpected], [Partial, NotExpected, NotExpected]],
            calendar.Members.Select(row => row.Days[..3]));
        Assert.Equal(
            [new(ToDoKind.AddReadings, "2026-07", Members: 2), new(ToDoKind.IssueStatements, "2026-06")],
            await village.Operator.Get<ToDo[]>($"{market}/todo"));

        await village.Operator.Post<MonthStatements>($"{market}/statements/2026-06");
        Assert.Single(await village.Operator.Get<ToDo[]>($"{market}/todo"));
        Assert.Equal(
            [new("2026-07", null), new("2026-06", time.GetUtcNow())],
            await village.Operator.Get<MonthInfo[]>($"{market}/statements"));
    }
}
