using ClockExchange.Billing;
using ClockExchange.Server.Billing;
using ClockExchange.Server.Feeds;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Statements;
using ClockExchange.Server.Storage;
using Microsoft.EntityFrameworkCore;

namespace ClockExchange.Server.Overviews;

/// <summary>Tells the operator which readings are missing, and what else there is to do.</summary>
internal sealed class Checklist(
    Database database, MeteredDays days, DayTotalsStore totals, AuctionStore auctions, StatementStore statements, FeedWatch feeds)
{
    /// <summary>How many months back the list looks. A year covers the slowest portal and the yearly accounts.</summary>
    private const int Months = 12;

    public async Task<ReadingCalendar> Calendar(Guid market, DayRange month)
    {
        var roster = await days.Roster(market);
        var yesterday = (await totals.Billable(roster)).Last;
        var rows = roster.Members.Where(member => !month.Within(member).IsEmpty)
            .Select(member => new CalendarRow(member.Id, member.Name, new ReadingState[month.Last.Day]))
            .ToDictionary(row => row.Member);
        foreach (var day in await totals.Of(roster, month.Within(new DayRange(month.First, yesterday))))
        {
            foreach (var member in day.Members.Where(member => rows.ContainsKey(member.Member)))
            {
                rows[member.Member].Days[day.Day.Day - 1] = State(member);
            }
        }

        return new(month.MonthName, [.. rows.Values]);
    }

    public async Task<ToDo[]> ToDo(Guid market)
    {
        var roster = await days.Roster(market);
        var billable = await totals.Billable(roster);
        var recent = billable.Within(new DayRange(DayRange.MonthOf(billable.Last.AddMonths(-Months)).First, billable.Last));
        var issued = await statements.Gaps(market);
        var list = await feeds.ToDo(roster.Market);
        list.AddRange(roster.Market.Settings.Settlement == SettlementRule.Tariff ? [new(ToDoKind.ChooseSettlement)] : []);
        if (roster.Members is [])
        {
            list.Add(new(ToDoKind.AddMembers));
        }
        else if (billable.IsEmpty)
        {
            list.Add(new(ToDoKind.AddReadings, Members: roster.Members.Length));
        }

        foreach (var month in recent.Months.Where(month => issued.GetValueOrDefault(month.First, true)))
        {
            var isOpen = month.Last <= billable.Last && !issued.ContainsKey(month.First);
            list.AddRange(await OfMonth(roster, month.Within(recent), isOpen));
        }

        var uninvited = await CountWithoutToken(roster, billable.Last);
        list.AddRange(uninvited > 0 ? [new(ToDoKind.InviteMembers, Members: uninvited)] : []);
        return [.. list.OrderBy(each => each.Kind)];
    }

    private static ReadingState State(MemberSums member) => member switch
    {
        { Missing: 0, Unmeasured: 0 } => ReadingState.Complete,
        { Missing: 0 } => ReadingState.Unmeasured,
        _ => member.Missing < member.Slots ? ReadingState.Partial : ReadingState.Missing,
    };

    private async Task<List<ToDo>> OfMonth(Roster roster, DayRange range, bool isOpen)
    {
        var shared = (await totals.Of(roster, range)).FindAll(day => !day.IsBilledByAuction);
        var members = shared.SelectMany(day => day.Members);
        var lacking = members.Where(member => member.Missing > 0).DistinctBy(member => member.Member).Count();
        var held = await auctions.OfDays(roster.Id, range.First, range.Last);
        return
        [
            .. lacking > 0 ? [new(ToDoKind.AddReadings, range.MonthName, Members: lacking)] : Array.Empty<ToDo>(),
            .. shared.Where(day => day.AwaitsConfirmation)
                .Select(day => new ToDo(ToDoKind.ConfirmAwards, range.MonthName, day.Day, held.GetValueOrDefault(day.Day)?.Id)),
            .. isOpen && members.Any(member => member.Missing < member.Slots)
                ? [new(ToDoKind.IssueStatements, range.MonthName)]
                : Array.Empty<ToDo>(),
        ];
    }

    private async Task<int> CountWithoutToken(Roster roster, DateOnly yesterday)
    {
        var holders = await database.Read(db => db.Tokens
            .Where(row => row.Market == roster.Id && row.RevokedAt == null).Select(row => row.Member).ToHashSetAsync());
        return roster.Members.Count(member => (member.Until ?? DateOnly.MaxValue) > yesterday && !holders.Contains(member.Id));
    }
}
