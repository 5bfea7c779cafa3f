using System.Text.Json;
using ClockExchange.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Billing;

/// <summary>The bills of one auction's day under firm and posted.</summary>
internal static class DayBills
{
    private const string GuaranteeFailed =
        "This is more than the supplier would charge, because sharing lost money in total. Check the local fee and the tariffs.";

    /// <summary>The bill of one member, or with null those of all.</summary>
    public static MemberBill[] Of(Ledger ledger, Guid? member)
    {
        if (member is { } one && !ledger.Accounts.ContainsKey(one))
        {
            throw new RefusalException(Refusal.NotRegistered, $"Member {one} has no part in this day.");
        }

        var day = MeteredDay.Of(ledger, ledger.Accounts.Values.Select(account => account.Readings));
        var pending = day.AwaitsConfirmation ? Cents.Apportion(day.OtherKinds([])) : null;
        var packages = day.Packages();
        decimal? Unconfirmed(int i) => packages[i] is { } package && day.HasOtherKinds(package) ? pending?[i] : null;
        return
        [
            .. day.Members.Index().Where(each => member is null || each.Item.Member == member)
                .Select(each => Describe(ledger, ledger.Accounts[each.Item.Member], Unconfirmed(each.Index))),
        ];
    }

    /// <summary>The entry that brings a record up to a day's readings, or null if it is.</summary>
    public static Shared? Update(Ledger ledger, MeteredDay day, DateTimeOffset now)
    {
        // Whoever has had a bill keeps one, so that a correction can take it back.
        var gone = ledger.Accounts.Values.Select(account => account.Readings)
            .ExceptBy(day.Members.Select(member => member.Member), member => member.Member)
            .Select(member => MemberReadings.Absent(member.Member, member.Name, member.Tariff));
        day = day with { Members = MeteredDay.Sorted(day.Members.Concat(gone)) };
        var readings = Array.FindAll(
            day.Members, member => !Same(member, ledger.Accounts.GetValueOrDefault(member.Member)?.Readings));
        BillLines[] bills =
        [
            .. day.Members.Zip(day.Bill(), (member, lines) => new BillLines(member.Member, lines))
                .Where(bill => bill.Lines != ledger.Accounts.GetValueOrDefault(bill.Member)?.Lines),
        ];
        return readings is [] && bills is [] ? null : new(now, readings, bills);
    }

    private static bool Same(MemberReadings first, MemberReadings? second) =>
        JsonSerializer.SerializeToUtf8Bytes(first).AsSpan().SequenceEqual(JsonSerializer.SerializeToUtf8Bytes(second));

    private static MemberBill Describe(Ledger ledger, SharingAccount account, decimal? unconfirmed)
    {
        var readings = account.Readings;
        var issued = account.Issued;
        var missing = readings.CountMissing();
        return new(
            readings.Member,
            readings.Name,
            missing == 0 && unconfirmed is null ? BillStatus.Final : BillStatus.Provisional,
            ledger.Opened.Delivery.Currency,
            ledger.Billed?.At,
            new(issued.Due - issued.LocalFee, 0.00m, 0.00m, 0.00m, issued.LocalFee),
            issued.Supplier,
            [.. account.Corrections],
            account.Lines.Due + account.Lines.Supplier,
            missing)
        {
            Sharing = account.Lines,
            EstimatedImport = missing == 0 ? null : readings.EstimatedImport?.Sum() ?? 0,
            Unconfirmed = unconfirmed,
            Warnings = account.Lines.Saving < 0 ? [GuaranteeFailed] : [],
        };
    }
}
