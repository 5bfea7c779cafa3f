using ClockExchange.Server.Billing;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Statements;

/// <summary>Draws up a month's statements from the totals of its days, and issues them.</summary>
internal sealed class StatementIssuer(MeteredDays days, DayTotalsStore totals, StatementStore store, TimeProvider time)
{
    /// <summary>In kWh: a statement shows three decimals, so a smaller change is no correction.</summary>
    private const double SmallestChange = 5e-4;

    /// <summary>The statements as they were issued, or else a preview. With a member, only its own.</summary>
    public async Task<MonthStatements> Read(Guid market, DayRange month, Guid? member = null)
    {
        if (await store.Find(market, month, member) is { } issued)
        {
            return issued;
        }

        var draft = await Draft(await days.Roster(market), month);
        return draft with { Members = Array.FindAll(draft.Members, statement => member is null || statement.Member == member) };
    }

    /// <summary>Issues the statements, unless they have been.</summary>
    public Task<MonthStatements> Issue(Guid market, DayRange month) => Revisions.Retry(async () =>
    {
        var roster = await days.Roster(market);
        if (await store.Find(market, month) is { } issued)
        {
            return issued;
        }

        var now = time.GetUtcNow();
        Require.That(month.Last < Schedule.Today(roster.Market.Settings, now), $"The month {month.MonthName} has not ended.");
        var draft = await Draft(roster, month);
        Require.That(
            draft.Members.Any(statement => statement is { Corrections: [_, ..] } or { Lines.Due: not 0 }
                || statement.Metering.Imported + statement.Metering.Exported > 0),
            $"The month {month.MonthName} has no readings and no corrections, so there is nothing to issue.");
        await store.Issue(roster, month, draft, now);
        return await store.Find(market, month);
    });

    /// <summary>Every month from the market's first to the present one, the latest first.</summary>
    public async Task<MonthInfo[]> Months(Guid market)
    {
        var billable = await totals.Billable(await days.Roster(market));
        var issued = (await store.Months(market)).ToDictionary(month => month.Month, month => month.IssuedAt);
        var months = (billable with { Last = billable.Last.AddDays(1) }).Months.Select(month => month.MonthName);
        return
        [
            .. months.Union(issued.Keys).OrderDescending(StringComparer.Ordinal)
                .Select(month => new MonthInfo(month, issued.GetValueOrDefault(month))),
        ];
    }

    /// <summary>
    /// The VAT in what a member buys: the shared kWh, the local fee, and its buying part of what awards and guarantee add.
    /// </summary>
    private static decimal Vat(SharingLines lines, double rate)
    {
        var buying = lines.SharedBought > 0 ? lines.SharedBought / (lines.SharedBought + lines.SharedSold) : 0;
        var gross = lines.Purchases + lines.LocalFee + ((lines.Awards + lines.Guarantee) * (decimal)buying);
        return Math.Round(gross * (decimal)rate / (1 + (decimal)rate), 2, MidpointRounding.AwayFromZero) + 0.00m;
    }

    private static MonthCorrection Whole(string month, SharingLines lines, decimal vat) =>
        new(month, lines.SharedBought, lines.SharedSold, lines.Due, vat, lines.Saving);

    private static MonthCorrection Less(MonthCorrection left, MonthCorrection right) => new(
        left.Month,
        left.SharedBought - right.SharedBought,
        left.SharedSold - right.SharedSold,
        left.Due - right.Due,
        left.Vat - right.Vat,
        left.Saving - right.Saving);

    private static bool Matters(MonthCorrection change) => change.Due != 0 || change.Saving != 0 || change.Vat != 0
        || Math.Abs(change.SharedBought) >= SmallestChange || Math.Abs(change.SharedSold) >= SmallestChange;

    private static MonthlyStatement Describe(
        MarketSettings market, DayRange month, PeriodLines bill, IEnumerable<MonthCorrection> corrections)
    {
        var (member, sums, lines) = bill;
        var membership = month.Within(member);
        var heading = new StatementHeading(
            market.Name,
            market.Issuer,
            market.TimeZone,
            member.Address,
            member.Meters ?? [],
            membership.IsEmpty ? null : membership.First,
            membership.IsEmpty ? null : membership.Last);
        var byKey = sums.Allocated > 0 ? new SharedEnergy(sums.BoughtByKey, sums.SoldByKey) : null;
        return new(
            member.Id,
            member.Name,
            month.MonthName,
            Number: null,
            IssuedAt: null,
            market.Currency,
            heading,
            lines,
            new(sums.Charges.Imported, sums.Charges.Exported, sums.Missing, sums.Unmeasured, byKey),
            market.Vat,
            Vat(lines, market.Vat),
            [.. corrections]);
    }

    private async Task<MonthStatements> Draft(Roster roster, DayRange month)
    {
        var billable = await totals.Billable(roster);
        var own = await totals.Of(roster, month.Within(billable));
        var bills = PeriodBills.Of(roster, own);
        var corrections = await Corrections(roster, month, billable);
        var idle = corrections.Select(member => member.First().Member)
            .Concat(own is [] ? roster.Members.Where(member => !month.Within(member).IsEmpty) : [])
            .ExceptBy(bills.Select(bill => bill.Member.Id), member => member.Id)
            .Select(member => new PeriodLines(member, default, SharingLines.None));
        var statements = bills.Concat(idle).OrderBy(bill => bill.Member.Name, StringComparer.Ordinal).Select(bill =>
            Describe(roster.Market.Settings, month, bill, corrections[bill.Member.Id].Select(each => each.Change)));
        return new(
            month.MonthName,
            roster.Market.Settings.Currency,
            IssuedAt: null,
            [.. statements],
            [.. own.Where(day => day.IsBilledByAuction).Select(day => day.Day)],
            [.. own.Where(day => day.AwaitsConfirmation).Select(day => day.Day)]);
    }

    /// <summary>For each earlier month that was issued: what it comes to now, less all that has been billed for it.</summary>
    private async Task<ILookup<Guid, (MemberInfo Member, MonthCorrection Change)>> Corrections(
        Roster roster, DayRange month, DayRange billable)
    {
        var revised = await store.RevisedBefore(roster.Id, month.First);
        var issued = revised is [var oldest, ..] ? await store.Since(roster.Id, oldest) : [];
        var corrected = issued.SelectMany(each => each.Corrections, (each, change) => (each.Member, Change: change))
            .ToLookup(each => (each.Member, each.Change.Month), each => each.Change);
        var changes = new List<(MemberInfo Member, MonthCorrection Change)>();
        foreach (var earlier in issued.GroupBy(each => each.Month).OrderBy(each => each.Key, StringComparer.Ordinal)
            .Where(each => revised.Contains(DayRange.ParseMonth(each.Key).First)))
        {
            var name = earlier.Key;
            var billed = earlier.ToDictionary(each => each.Member);
            var now = PeriodBills.Of(roster, await totals.Of(roster, DayRange.ParseMonth(name).Within(billable)))
                .ToDictionary(bill => bill.Member.Id, bill => bill.Lines);
            foreach (var id in now.Keys.Union(billed.Keys).Union(roster.ById.Keys))
            {
                var lines = now.GetValueOrDefault(id, SharingLines.None);
                var first = billed.GetValueOrDefault(id);
                var change = corrected[(id, name)].Append(Whole(name, first?.Lines ?? SharingLines.None, first?.MonthVat ?? 0))
                    .Aggregate(Whole(name, lines, Vat(lines, earlier.First().VatRate)), Less);
                if (Matters(change))
                {
                    changes.Add((roster.ById.GetValueOrDefault(id) ?? new(id, first?.Name ?? "", null), change));
                }
            }
        }

        return changes.ToLookup(each => each.Member.Id);
    }
}
