using ClockExchange.Billing;
using ClockExchange.Scenarios;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>Bills day after day. As in the live exchange, each calendar month is one billing period.</summary>
/// <param name="rule">The settlement.</param>
/// <param name="price">The fixed price of a shared kWh under posted, if there is one.</param>
internal sealed class Books(SettlementRule rule, double? price = null)
{
    private readonly OrderedDictionary<string, SharingCharges> month = [];
    private readonly OrderedDictionary<string, Account> accounts = [];
    private YearMonth open;

    /// <summary>Bills one day.</summary>
    /// <param name="market">The day and its products.</param>
    /// <param name="readings">One for each member.</param>
    /// <param name="outcome">The day's auction, if there was one.</param>
    public BilledDay Add(Scenario market, IReadOnlyList<Readings> readings, Outcome? outcome = null)
    {
        if (market.Day!.Date.ToYearMonth() != open)
        {
            CloseMonth();
            open = market.Day.Date.ToYearMonth();
        }

        var energy = ProductIndex.Of(market.Products).EnergyRange;
        double[] localFees = [.. market.Products[energy].Select(product => product.LocalFee)];
        var terms = new SharingTerms(rule == SettlementRule.Tariff ? SettlementRule.Firm : rule, localFees)
        {
            ClearingPrices = outcome?.Prices.AsSpan()[energy].ToArray(),
            FixedPrices = price is { } fixedPrice ? Array.ConvertAll(localFees, _ => fixedPrice) : null,
        };
        MemberDay[] members = [.. readings.Select(each => each.ForBilling())];
        var shared = SharedDay.Of(terms, members);
        var total = default(SharingCharges);
        foreach (var (i, member) in members.Index().OrderBy(each => each.Item.Name, StringComparer.Ordinal))
        {
            var charges = rule == SettlementRule.Tariff ? PaidInFull(shared.Charges[i], member, readings[i].Award) : shared.Charges[i];
            month[member.Name] = month.GetValueOrDefault(member.Name) + charges;
            total += charges;
        }

        return new(total.Total, total.AtTariff, total.SharedBought, shared.Prices);
    }

    /// <summary>Every member's sums, by name, with the guarantee where the settlement gives one.</summary>
    public IReadOnlyDictionary<string, Account> Close()
    {
        CloseMonth();
        return accounts;
    }

    /// <summary>The money under the settlement tariff, beside the kWh that the key would share.</summary>
    private static SharingCharges PaidInFull(SharingCharges shared, MemberDay member, Award? award) => shared with
    {
        Purchases = 0,
        Sales = 0,
        Awards = award?.Payment ?? 0,
        Undelivered = 0,
        LocalFee = award?.LocalFee ?? 0,
        Supplier = member.Difference(),
    };

    private void CloseMonth()
    {
        if (month.Count == 0)
        {
            return;
        }

        var closed = rule == SettlementRule.Tariff
            ? month.Values.Zip(Cents.Apportion([.. month.Values.Select(each => each.Due)]), (exact, due) =>
                new Account(exact, due, Cents.Round(exact.Supplier)))
            : SharingBill.For([.. month.Select(each => (each.Key, each.Value))])
                .Select(bill => new Account(bill.Exact, bill.Due, bill.Supplier));
        foreach (var (name, account) in month.Keys.Zip(closed))
        {
            var before = accounts.GetValueOrDefault(name);
            accounts[name] = new(before.Exact + account.Exact, before.Due + account.Due, before.Supplier + account.Supplier);
        }

        month.Clear();
    }
}

/// <summary>A member's bills added up: unrounded, and what is due to the community and to its supplier in cents.</summary>
internal readonly record struct Account(SharingCharges Exact, decimal Due, decimal Supplier);

/// <summary>One day of all members together.</summary>
/// <param name="Cost">What they pay.</param>
/// <param name="AtTariff">What their suppliers would charge for the same readings.</param>
/// <param name="Shared">The kWh shared.</param>
/// <param name="Prices">The price of a shared kWh in each slot.</param>
internal sealed record BilledDay(double Cost, double AtTariff, double Shared, double[] Prices);
