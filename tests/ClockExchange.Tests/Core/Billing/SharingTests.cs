using ClockExchange.Billing;

namespace ClockExchange.Tests.Core.Billing;

public sealed class SharingTests
{
    private const int Slots = 6;

    private static readonly SharingTerms Firm = new(SettlementRule.Firm, [0]) { ClearingPrices = [0.20] };

    [Theory]
    [InlineData(SettlementRule.Firm)]
    [InlineData(SettlementRule.Posted)]
    public void Over_random_meters_awards_and_tariffs_the_key_the_books_and_the_guarantee_hold(SettlementRule rule)
    {
        var random = new Random(11);
        var guaranteed = 0;
        for (var trial = 0; trial < 400; trial++)
        {
            var count = random.Next(1, 12);
            var period = new SharingCharges[count];
            var atTariff = new double[count];
            var avoided = new double[count];
            var fees = 0.0;
            for (var days = random.Next(1, 4); days > 0; days--)
            {
                var terms = RandomTerms(random, rule);
                MemberDay[] members = [.. Enumerable.Range(0, count).Select(i => RandomMember(random, $"m{i}"))];
                var day = SharedDay.Of(terms, members);
                Assert.Equal(day.Charges, SharedDay.Of(terms, [.. Enumerable.Reverse(members)]).Charges.AsEnumerable().Reverse());
                for (var slot = 0; slot < Slots; slot++)
                {
                    var imports = members.Sum(member => member.Meter.Import[slot]);
                    var exports = members.Sum(member => member.Meter.Export[slot]);
                    var shared = Math.Min(imports, exports);
                    fees += shared * terms.LocalFees[slot];
                    foreach (var (i, (_, meter, high, low)) in members.Index())
                    {
                        var bought = shared > 0 ? shared * meter.Import[slot] / imports : 0;
                        var sold = shared > 0 ? shared * meter.Export[slot] / exports : 0;
                        Assert.Equal(bought, day.Shared[i].Import[slot], 1e-9);
                        Assert.Equal(sold, day.Shared[i].Export[slot], 1e-9);
                        atTariff[i] += (meter.Import[slot] * high[slot]) - (meter.Export[slot] * low[slot]);
                        avoided[i] += (bought * high[slot]) - (sold * low[slot]);
                    }
                }

                period = [.. period.Zip(day.Charges, (sum, charges) => sum + charges)];
            }

            var bills = SharingBill.For([.. period.Select((charges, i) => ($"m{i}", charges))]);
            Assert.Equal(0, bills.Sum(bill => bill.Due - bill.LocalFee));
            Assert.Equal(fees, (double)bills.Sum(bill => bill.LocalFee), 0.00501);
            var lost = avoided.Sum() < fees;
            foreach (var (i, bill) in bills.Index())
            {
                Assert.Equal(atTariff[i], (double)bill.AtTariff, 0.00501);
                Assert.Equal(atTariff[i] - avoided[i], (double)bill.Supplier, 0.025);
                Assert.Equal(bill.Exact.Due, (double)bill.Due, 0.02);
                Assert.True(lost ? bill.Exact.Due >= avoided[i] - 1e-7 : bill.Exact.Due <= avoided[i] + 1e-7, $"{bill}");
                Assert.True(lost || bill.Total <= bill.AtTariff, $"{bill}");
                Assert.True(bill.Exact.Imported + bill.Exact.Exported > 0 || bill.Due >= 0, $"{bill}");
            }

            guaranteed += bills.Count(bill => bill.Guarantee < 0);
        }

        Assert.InRange(guaranteed, 50, int.MaxValue);
    }

    [Fact]
    public void Under_firm_the_long_side_fares_as_with_its_supplier_and_the_short_side_gets_their_mean()
    {
        var terms = new SharingTerms(SettlementRule.Firm, [0.02]);
        var scarce = Bills(terms, Member("a", 30), Member("b", 10, high: 0.22), Member("c", -20));
        Assert.Equal([4.50m, 1.10m, -5.20m], scarce.Select(bill => bill.Due));
        Assert.Equal([0m, 0m, 3.20m], scarce.Select(bill => bill.Saving));
        Assert.Equal([4.50m, 1.10m, 0m], scarce.Select(bill => bill.Supplier));

        var plenty = Bills(terms, Member("a", 20), Member("b", -10, low: 0.06), Member("c", -30));
        Assert.Equal([2.20m, -0.30m, -1.50m], plenty.Select(bill => bill.Due));
    }

    [Fact]
    public void An_award_that_is_delivered_costs_the_clearing_price_whatever_the_others_do()
    {
        foreach (var other in new[] { -5.0, 5 })
        {
            var bills = Bills(Firm, Member("a", 10, award: 10), Member("b", -10, award: -10), Member("c", other));
            Assert.Equal([2m, -2m], bills[..2].Select(bill => bill.Total));
        }
    }

    [Fact]
    public void Posted_takes_the_fixed_price_then_the_clearing_price_then_the_middle()
    {
        decimal Due(SharingTerms terms) => Bills(terms, Member("a", 10, award: 50), Member("b", -10, award: -50))[0].Due;
        var posted = new SharingTerms(SettlementRule.Posted, [0]);
        Assert.Equal(1.20m, Due(posted with { ClearingPrices = [0.25], FixedPrices = [0.12] }));
        Assert.Equal(2.50m, Due(posted with { ClearingPrices = [0.25] }));
        Assert.Equal(2.00m, Due(posted));
    }

    [Theory]
    [InlineData(-100, -30)]
    [InlineData(100, 30)]
    public void An_award_earns_nothing_without_a_flow_or_without_a_reading(double award, double weather)
    {
        MemberDay[] others = [Member("a", -award, award: -award), Member("b", award + weather)];
        var idle = Member("x", 0, award, high: 0.20, low: 0.25);
        var unread = Member("x", 0, award) with { Missing = [true] };
        var without = Bills(Firm, others).Select(bill => bill.Due).Append(0m);
        Assert.Equal(without, Bills(Firm, [.. others, idle]).Select(bill => bill.Due));
        Assert.Equal(without, Bills(Firm, [.. others, unread]).Select(bill => bill.Due));
    }

    [Fact]
    public void Two_members_with_huge_opposite_awards_take_nothing_from_those_who_only_share()
    {
        MemberDay[] others = [Member("a", 20), Member("b", -40)];
        var honest = Bills(Firm, [.. others, Member("x", -1), Member("y", 0)]);
        var colluding = Bills(Firm, [.. others, Member("x", -1, award: -1e4), Member("y", 0, award: 1e4)]);
        Assert.Equal(honest.Select(bill => bill.Due), colluding.Select(bill => bill.Due));
    }

    [Fact]
    public void An_estimated_import_is_billed_unless_it_would_earn()
    {
        var guessed = Member("a", 0) with { Missing = [true], EstimatedImport = [10] };
        Assert.Equal(1m, Bills(Firm, guessed, Member("b", -20))[0].Due);
        Assert.Equal(0m, Bills(Firm, guessed, Member("b", -20, low: -0.05))[0].Due);
    }

    [Fact]
    public void A_grid_operators_allocation_is_billed_and_balances_even_if_its_sides_differ()
    {
        var posted = new SharingTerms(SettlementRule.Posted, [0]) { FixedPrices = [0.20] };
        var bills = Bills(
            posted,
            Member("a", 100) with { Allocated = new([80], [double.NaN]) },
            Member("b", 100) with { Allocated = new([20], [double.NaN]) },
            Member("c", -101) with { Allocated = new([double.NaN], [101]) });
        Assert.Equal([80, 20, 0], bills.Select(bill => bill.Exact.SharedBought));
        Assert.Equal(101, bills[2].Exact.SharedSold);
        Assert.Equal([16m, 4m, -20m], bills.Select(bill => bill.Due));
    }

    [Fact]
    public void Other_kinds_add_up_to_what_the_grid_pays_for_them()
    {
        ImmutableArray<Product> products = [new("energy", 0, new(0.1, 0.3)), new("flexibility", 0, new(0.02, 0.10))];
        var payments = UnmeteredAwards.Payments(products, [0.2, 0.05], [[5, -30], [-5, -10], [0, 20]]);
        Assert.Equal([-1.05, -0.35, 1.00], payments, (left, right) => Math.Abs(left - right) < 1e-12);
    }

    private static MemberDay Member(string name, double net, double award = 0, double high = 0.30, double low = 0.10) =>
        new(name, MeterFlows.OfNet([net]), [high], [low]) { Award = [award] };

    private static SharingBill[] Bills(SharingTerms terms, params MemberDay[] members) =>
        SharingBill.For([.. members.Zip(SharedDay.Of(terms, members).Charges, (member, charges) => (member.Name, charges))]);

    private static double[] Draw(Func<double> value) => [.. Enumerable.Range(0, Slots).Select(_ => value())];

    private static SharingTerms RandomTerms(Random random, SettlementRule rule)
    {
        var fee = random.GetItems([0, 0, 0.03, 0.25], 1)[0];
        return new(rule, Draw(() => fee)) { ClearingPrices = random.Next(5) == 0 ? null : Draw(() => 0.4 * random.NextDouble()) };
    }

    private static MemberDay RandomMember(Random random, string name)
    {
        var size = random.GetItems([0, 0.01, 1, 5, 200], 1)[0];
        var reach = random.GetItems([0, 1, 5, 1e4], 1)[0];
        double Flow() => random.Next(2) * size * random.NextDouble();
        var high = Draw(() => 0.15 + (0.3 * random.NextDouble()));
        var low = Draw(() => (0.3 * random.NextDouble()) - 0.05);
        return new(name, new(Draw(Flow), Draw(Flow)), high, low) { Award = Draw(() => reach * (random.NextDouble() - 0.5)) };
    }
}
