using ClockExchange.Billing;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>Bills day after day. As in the live exchange, each calendar month is one billing period.</summary>
/// <param name="rule">The settlement.</param>
/// <param name="price">The fixed price of a shared kWh under posted, if there is one.</param>
internal sealed class Books(SettlementRule rule, double? price = null)
{
    private readonly OrderedDictionary<string, SharingCharges> month = [];
    private readonly OrderedDictionary<string, Account> accounts = [];
    private readonly List<SharingCharges> days = [];
    private YearMonth open;

    /// <summary>The sum over members of each day so far.</summary>
    public IReadOnlyList<SharingCharges> Days => days;

    public double Cost => days.Sum(day => day.Total);

    /// <summary>Works out one day's charges, without booking them.</summary>
    /// <param name="day">The day.</param>
    /// <param name="readings">One for each member.</param>
    /// <param name="outcome">The day's auction, if there was one.</param>
    public BilledDay Bill(DeliveryDay day, IReadOnlyList<Readings> readings, Outcome? outcome = null)
    {
        var products = readings[0].Terms.Products;
        var energy = ProductIndex.Of(products).EnergyRange;
        double[] localFees = [.. products[energy].Select(product => product.LocalFee)];
        var terms = new SharingTerms(rule == SettlementRule.Tariff ? SettlementRule.Firm : rule, localFees)
        {
            ClearingPrices = outcome?.Prices.AsSpan()[energy].ToArray(),
            FixedPrices = price is { } fixedPrice ? Array.ConvertAll(localFees, _ => fixedPrice) : null,
        };
        MemberDay[] members = [.. readings.Select(each => each.ForBilling())];
        var shared = SharedDay.Of(terms, members);
        var charges = members.Select((member, i) =>
            (member.Name, WithCharges(Settled(shared.Charges[i], member, readings[i].Award), readings[i])));
        return new(day.Date, [.. charges.OrderBy(each => each.Name, StringComparer.Ordinal)], shared.Prices);
    }

    /// <summary>Books a day. Days must come in order.</summary>
    public void Add(BilledDay day)
    {
        if (day.Date.ToYearMonth() != open)
        {
            CloseMonth();
            open = day.Date.ToYearMonth();
        }

        days.Add(day.Sum);
        foreach (var (name, charges) in day.Members)
        {
            month[name] = month.GetValueOrDefault(name) + charges;
        }
    }

    /// <summary>Every member's sums, by name, with the guarantee where the settlement gives one.</summary>
    public IReadOnlyDictionary<string, Account> Close()
    {
        CloseMonth();
        return accounts;
    }

    /// <summary>The supplier's charges for the day and for the peak are the same whoever supplies the energy.</summary>
    private static SharingCharges WithCharges(SharingCharges energy, Readings member)
    {
        var charges = member.Terms.Charges(member.Day.Meter);
        return energy with { Supplier = energy.Supplier + charges, AtTariff = energy.AtTariff + charges };
    }

    /// <summary>Under tariff the award is paid in full, and only the kWh are still those of the key.</summary>
    private SharingCharges Settled(SharingCharges shared, MemberDay member, Award? award) => rule != SettlementRule.Tariff
        ? shared
        : shared with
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
                new Account(exact, due))
            : SharingBill.For([.. month.Select(each => (each.Key, each.Value))])
                .Select(bill => new Account(bill.Exact, bill.Due));
        foreach (var (name, account) in month.Keys.Zip(closed))
        {
            var before = accounts.GetValueOrDefault(name);
            accounts[name] = new(before.Exact + account.Exact, before.Due + account.Due);
        }

        month.Clear();
    }
}

/// <summary>A member's bills added up: unrounded, and what is due to the community in cents.</summary>
internal readonly record struct Account(SharingCharges Exact, decimal Due);

/// <summary>One day's charges, before the guarantee.</summary>
/// <param name="Date">The day.</param>
/// <param name="Members">Each member's, in the order of their names.</param>
/// <param name="Prices">The price of a shared kWh in each slot.</param>
internal sealed record BilledDay(LocalDate Date, (string Name, SharingCharges Charges)[] Members, double[] Prices)
{
    public SharingCharges Sum { get; } = Members.Aggregate(default(SharingCharges), (sum, member) => sum + member.Charges);
}
