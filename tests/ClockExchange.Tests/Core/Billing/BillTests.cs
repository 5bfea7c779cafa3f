using ClockExchange.Billing;

namespace ClockExchange.Tests.Core.Billing;

public sealed class BillTests
{
    [Fact]
    public void Bills_add_up_to_the_cent_stay_within_a_cent_and_ignore_the_order_of_members()
    {
        var random = new Random(5);
        for (var trial = 0; trial < 300; trial++)
        {
            var scale = Math.Pow(10, random.Next(-3, 6));
            double Some() => random.Next(3) == 0 ? 0 : scale * random.Next(1000) / 999;
            (string Name, Charges Charges)[] members =
                [.. Enumerable.Range(0, random.Next(1, 40)).Select(
                    i => ($"m{i}", new Charges(Some() - Some(), Some(), Some(), Some(), Some(), -Some())))];
            var external = members.Sum(member => member.Charges.Payment);
            var bills = Bill.For(members, external);

            Assert.Equal(Math.Round((decimal)external, 2, MidpointRounding.AwayFromZero), bills.Sum(bill => bill.Payment));
            Assert.Equal(bills, Bill.For([.. Enumerable.Reverse(members)], external).AsEnumerable().Reverse());
            foreach (var ((_, exact), bill) in members.Zip(bills))
            {
                Assert.All(
                    new[]
                    {
                        (exact.Market, bill.Market), (exact.ImportCharge, bill.ImportCharge), (exact.Fee, bill.Fee),
                        (exact.Credit, bill.Credit),
                        (exact.LocalFee, bill.LocalFee), (exact.Supplier, bill.Supplier), (exact.Payment, bill.Payment),
                    },
                    line =>
                        Assert.True(line.Item2 % 0.01m == 0 && Math.Abs((decimal)line.Item1 - line.Item2) < 0.01m, $"{line}"));
            }
        }
    }

    [Fact]
    public void Lines_of_less_than_a_cent_do_not_vanish_from_the_totals()
    {
        var random = new Random(7);
        (string, Charges)[] members = [.. Enumerable.Range(0, 1000).Select(
            i => ($"m{i}", new Charges(random.NextDouble() - 0.5, 0.001, 0.002, 0.0015, 0.003, 1.004)))];
        var bills = Bill.For(members, members.Sum(member => member.Item2.Payment));
        Assert.Equal(
            [1m, 2m, 1.5m, 3m, 1004m],
            [
                bills.Sum(bill => bill.ImportCharge), bills.Sum(bill => bill.Fee), bills.Sum(bill => bill.Credit),
                bills.Sum(bill => bill.LocalFee), bills.Sum(bill => bill.Supplier),
            ]);
        Assert.Equal(members.Sum(member => member.Item2.Market), (double)bills.Sum(bill => bill.Market), 0.01);
    }

    [Fact]
    public void Of_three_equal_shares_the_first_by_name_gets_the_odd_cent()
    {
        var third = new Charges(1 / 3.0, 0, 0, 0, 0, 0);
        Assert.Equal([0.33m, 0.34m, 0.33m], Bill.For([("b", third), ("a", third), ("c", third)], 1).Select(bill => bill.Total));
    }

    [Fact]
    public void Books_that_do_not_balance_are_not_papered_over() =>
        Assert.Throws<ArgumentException>(() => Bill.For([("a", new(1, 0, 0, 0, 0, 0))], externalCost: 1.5));
}
