using System.Text;
using ClockExchange.Billing;
using ClockExchange.Server.Audit;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Billing;

/// <summary>The grid charges 0.30 and pays 0.10, and an auction of one round clears at 0.20.</summary>
public sealed class SharedBillTests
{
    private static readonly MarketSettings OneRound = Village.Firm with { Rounds = 1 };

    [Fact]
    public async Task A_bill_keeps_what_is_due_apart_from_what_the_supplier_bills()
    {
        await using var exchange = await Start();
        var village = await Settle(exchange, OneRound, [2, 0, 0, 0], [-2, 0, 0, 0], [0, 0, 0, 0]);
        await village.ReadDay(Village.Day, [2, 6, 0, 1], [-5, -2, 0, 0], [1, 2, 0, 0]);

        // First there is a surplus, so a kWh costs 0.10, and the 2 awarded cost 0.20. Then a shortage, at 0.30.
        Assert.Equal(
            [(3.5, 0, 0.85m, 1.65m, 2.50m), (0, 5, -1.10m, -0.20m, -1.30m), (1.5, 0, 0.25m, 0.45m, 0.70m)],
            (await village.Bills()).Select(bill =>
                (bill.SharedBought!.Value, bill.SharedSold!.Value, bill.Due!.Value, bill.Sharing!.Supplier, bill.Total)));
        await AssertAudited(village);
    }

    [Fact]
    public async Task A_market_without_the_setting_has_none_of_the_new_amounts()
    {
        await using var exchange = await Start();
        var village = await Settle(exchange, Village.Settings with { Rounds = 1 }, [2, 0, 0, 0], [-2, 0, 0, 0]);
        var json = Encoding.UTF8.GetString(await village.Operator.Send(HttpMethod.Get, $"{village.Route}/bills"));
        Assert.DoesNotMatch("shar|\"due", json);
        Assert.DoesNotMatch("(?i)sharing|hedge|byExchange", Encoding.UTF8.GetString(await village.Export()));
    }

    [Fact]
    public async Task A_missing_reading_is_estimated_and_a_late_one_corrects_all_whom_it_affects_once()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, OneRound, size: 4);
        await village.ReadDay(Village.Day.AddDays(-2), [4, 0, 0, -9]);
        await village.Start();
        await village.Cancel();
        await village.ReadDay(Village.Day, null, [-6, 0, 0, 0], [4, 0, 0, 3], [0, 0, 0, 0]);

        var issued = await village.Operator.Post<MemberBill[]>($"{village.Route}/bills");
        Assert.Equal((BillStatus.Provisional, 4, 4.0), (issued[0].Status, issued[0].MissingReadings, issued[0].EstimatedImport));
        Assert.Equal([0.90m, -1.80m, 0.90m, 0m], issued.Select(bill => bill.Due!.Value));

        await village.Read(0, 1, 0, 0, -9);
        await village.Read(0, 1, 0, 0, -9);
        await exchange.Restart();
        await village.ReadDay(Village.Day, [1, 0, 0, -9]);

        var corrected = await village.Bills();
        Assert.Equal([1, 1, 1, 0], corrected.Select(bill => bill.Corrections.Length));
        Assert.Equal([-0.20m, -0.50m, 0.70m, 0m], corrected.Select(bill => bill.Due!.Value));
        Assert.Equal(0, corrected.SelectMany(bill => bill.Corrections).Sum(correction => correction.Due));
        Assert.All(issued.Zip(corrected), pair =>
        {
            Assert.Equal((pair.First.Charges, pair.First.Difference), (pair.Second.Charges, pair.Second.Difference));
            Assert.Equal(pair.Second.Total, pair.First.Total + pair.Second.Corrections.Sum(correction => correction.Amount));
            Assert.Equal(BillStatus.Final, pair.Second.Status);
        });
        await AssertAudited(village);
        await Refused(Refusal.Late, "have been issued", village.Start());
    }

    [Fact]
    public async Task A_cancelled_day_that_is_auctioned_again_is_billed_only_once()
    {
        await using var exchange = await Start();
        var village = await (await Village.Found(exchange, OneRound)).Start();
        var first = village.Route;
        await village.Cancel();
        await village.Read(0, 1, 1, 1, 1);
        await (await village.Open()).Finish();

        await Refused(Refusal.NotSettled, "later auction", village.Operator.Post<MemberBill[]>($"{first}/bills"));
        Assert.Equal(0, (await village.Bills())[0].MissingReadings);
    }

    [Fact]
    public async Task One_who_joins_after_the_auction_shares_from_its_first_day()
    {
        await using var exchange = await Start();
        var village = await Settle(exchange, OneRound, [0, 0, 0, 0]);
        var newcomer = await village.Operator.Post<Enrolment>($"markets/{village.Market}/members", new MemberSettings("new"));
        await village.Read(0, -5, 0, 0, 0);
        await village.Operator.Send(
            HttpMethod.Post, $"{village.Route}/readings", new MeterReadings([new(newcomer.Id, [2, 0, 0, 0])]));

        Assert.Equal(0.20m, (await exchange.As(newcomer.Token).Get<MemberBill>($"{village.Route}/bill")).Due);
        await village.Operator.Send(HttpMethod.Delete, $"markets/{village.Market}/members/{newcomer.Id}");
        Assert.Equal([-0.20m, 0.20m], (await village.Bills()).Select(bill => bill.Due!.Value));
        await AssertAudited(village);
    }

    [Theory]
    [InlineData(SettlementRule.Firm)]
    [InlineData(SettlementRule.Posted)]
    [InlineData(SettlementRule.Tariff)]
    public async Task Readings_that_cannot_be_true_are_refused_and_under_tariff_warned_of(SettlementRule settlement)
    {
        var time = new FakeTimeProvider(new(2026, 6, 21, 21, 59, 0, TimeSpan.Zero));
        await using var exchange = await Start(time);
        var village = await Settle(exchange, OneRound with { Settlement = settlement, PowerLimit = 2 }, [0, 0, 0, 0]);
        async Task Expect(Refusal code, string cause, double reading)
        {
            if (settlement != SettlementRule.Tariff)
            {
                await Refused(code, cause, village.Read(0, 0, reading, 0, 0));
                Assert.Equal(4, (await village.Bills())[0].MissingReadings);
                return;
            }

            await village.Read(0, 0, reading, 0, 0);
            Assert.Contains(cause, Assert.Single((await village.Bills())[0].Warnings), StringComparison.Ordinal);
        }

        await Expect(Refusal.Invalid, "2026-06-21 has not ended", 1);
        time.Advance(TimeSpan.FromMinutes(1));
        await Expect(Refusal.OutOfLimits, "13 kWh in slot 2 of 2026-06-21, but the power limit of 2 kW allows 12", -13);
        await village.Read(0, 0, 12, 0, 0);
        Assert.Empty((await village.Bills())[0].Warnings);
    }

    [Theory]
    [InlineData(SettlementRule.Firm, -5)]
    [InlineData(SettlementRule.Firm, 5)]
    [InlineData(SettlementRule.Posted, -5)]
    [InlineData(SettlementRule.Posted, 5)]
    [InlineData(SettlementRule.Tariff, -5)]
    [InlineData(SettlementRule.Tariff, 5)]
    public async Task An_award_with_no_flow_or_reading_pays_only_under_tariff_which_warns(SettlementRule settlement, double bid)
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, OneRound with { Settlement = settlement });
        await village.Change(0, new("home-00", bid < 0 ? new([0.12], [0.05]) : new([0.35], [0.28])));
        await village.Open();
        await Task.WhenAll(
            village.Answer(0, 1, bid, 0, 0, 0), village.Answer(1, 1, -bid, 0, 0, 0), village.Answer(2, 1, 0, 0, 0, 0));
        await village.Query(0, after: 1);

        // The third member's flow moves the price after delivery in the bidder's favour.
        await village.Read(1, -bid, 0, 0, 0);
        await village.Read(2, 3 * bid, 0, 0, 0);
        var unread = (await village.Bills())[0];
        await village.Read(0, 0, 0, 0, 0);
        var idle = (await village.Bills())[0];

        var warnings = (await village.Operator.Get<AuctionResult>($"{village.Route}/result")).Warnings;
        if (settlement == SettlementRule.Tariff)
        {
            Assert.Equal(-0.40m, idle.Total);
            Assert.Contains("home-00 gains 0.40 EUR", Assert.Single(idle.Warnings), StringComparison.Ordinal);
            Assert.Contains(warnings, warning => warning.Contains("With its meter at 0", StringComparison.Ordinal));
            Assert.Equal(bid < 0, unread.Warnings.Any(warning => warning.Contains("no reading", StringComparison.Ordinal)));
        }
        else
        {
            Assert.Equal((0m, 0m), (unread.Total, idle.Total));
            Assert.Empty(warnings);
        }

        await AssertAudited(village);
    }

    [Theory]
    [InlineData(SettlementRule.Firm)]
    [InlineData(SettlementRule.Tariff)]
    public async Task A_member_that_answers_at_random_gets_no_credit(SettlementRule settlement)
    {
        await using var exchange = await Start();
        var market = Village.Settings with { Settlement = settlement, Rule = "auto", Rounds = 12 };
        var village = await (await Village.Found(exchange, market, size: 5)).Open();
        var random = new Random(3);
        for (var query = await village.Query(0, 0); query.Deadline is not null; query = await village.Query(0, query.Round))
        {
            await village.Answer(0, query.Round, [.. query.TrialPrices!.Select(_ => (10 * random.NextDouble()) - 5)]);
            await Task.WhenAll(Enumerable.Range(1, 4).Select(i => village.Answer(i, query.Round)));
        }

        var result = await village.Finish();
        Assert.Equal(["home-00"], result.Inconsistent);
        Assert.Equal((0, 0m), (result.Members[0].Credit, (await village.Bills())[0].Charges.Credit));
    }

    [Fact]
    public async Task Flexibility_is_provisional_until_the_operator_confirms_it()
    {
        await using var exchange = await Start();
        var market = OneRound with { OtherKinds = [new("flexibility", new([0.06], [0.02]))] };
        var village = await (await Village.Found(exchange, market)).Start();
        double[] Each(double volume) => [.. Enumerable.Repeat(volume, 8)];
        await Task.WhenAll(Enumerable.Range(0, 3).Select(i => village.Register(i, new(Each(-50), Each(50)))));
        await village.Query(0, after: 0);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(i => village.Answer(i, 1, 0, 0, 0, 0, -10 * i, 0, 0, 0)));
        await village.Query(0, after: 1);
        await village.ReadDay(Village.Day, [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]);

        Assert.Equal(
            [(BillStatus.Final, 0m, null), (BillStatus.Provisional, 0m, -0.20m), (BillStatus.Provisional, 0m, -0.40m)],
            (await village.Bills()).Select(bill => (bill.Status, bill.Total, bill.Unconfirmed)));

        var confirmed = await village.Operator.Post<MemberBill[]>(
            $"{village.Route}/confirmation", new Confirmation([village.Members[1].Id]));
        Assert.Equal([0m, 0m, -0.40m], confirmed.Select(bill => bill.Due!.Value));
        Assert.All(confirmed, bill => Assert.Equal(BillStatus.Final, bill.Status));
        await AssertAudited(village);
    }

    [Fact]
    public async Task A_fixed_price_needs_posted_and_is_what_a_shared_kWh_costs()
    {
        await using var exchange = await Start();
        await Refused(Refusal.Invalid, "needs the settlement posted", Village.Found(exchange, OneRound with { Price = [0.15] }));
        await Refused(
            Refusal.Malformed,
            "one of tariff, firm, posted",
            exchange.Operator.Post<MarketInfo>("markets", new { settlement = "fair" }));

        var market = OneRound with { Settlement = SettlementRule.Posted, Price = [0.15], LocalFee = [0.02] };
        var village = await Settle(exchange, market, [5, 0, 0, 0], [-5, 0, 0, 0]);
        await village.ReadDay(Village.Day, [4, 0, 0, 0], [-3, 0, 0, 0]);
        Assert.Equal([0.51m, -0.45m], (await village.Bills()).Select(bill => bill.Due!.Value));
        await AssertAudited(village);
    }

    internal static async Task AssertAudited(Village village)
    {
        var report = await Auditor.Audit(await village.Export());
        Assert.Empty(report.Findings.SelectMany(finding => finding.Problems ?? []));
        Assert.NotNull(report.Findings[^1].Problems);
    }

    private static async Task<Village> Settle(Exchange exchange, MarketSettings market, params double[][] packages)
    {
        var village = await (await Village.Found(exchange, market, packages.Length)).Open();
        await Task.WhenAll(packages.Select((package, i) => village.Answer(i, 1, package)));
        await village.Query(0, after: 1);
        return village;
    }
}
