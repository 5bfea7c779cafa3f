using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Billing;

public sealed class BillTests
{
    [Fact]
    public async Task A_missing_reading_blocks_nobody_and_a_late_one_gives_one_correction()
    {
        await using var exchange = await Start();
        var village = await Settle(exchange);
        await village.Read(0, 9, 9, 9, 9);
        await village.Read(0, 3, 1, -2, 0);
        await village.Read(1, -2, null, null, -1);

        var issued = await village.Operator.Post<MemberBill[]>($"{village.Route}/bills");

        // The first buys 2, 2, 0, 0 at 0.20. It takes 1 more at its own 0.40, and gives back 3 at 0.05.
        Assert.Equal((BillStatus.Final, 0.80m, 0.25m, 1.05m),
            (issued[0].Status, issued[0].Charges.Market, issued[0].Difference, issued[0].Total));
        Assert.Equal((BillStatus.Provisional, 2, -0.90m), (issued[1].Status, issued[1].MissingReadings, issued[1].Total));

        await village.Read(1, null, -1, 0, null);
        await village.Read(1, -2, -1, 0, -1);
        await exchange.Restart();

        var corrected = await village[1].Get<MemberBill>($"{village.Route}/bill");
        Assert.Equal(0.30m, Assert.Single(corrected.Corrections).Amount);
        Assert.Equal((BillStatus.Final, -0.10m, -0.60m), (corrected.Status, corrected.Difference, corrected.Total));
        Assert.Equivalent(issued[0], (await village.Operator.Post<MemberBill[]>($"{village.Route}/bills"))[0], strict: true);
    }

    [Fact]
    public async Task Readings_are_taken_all_together_or_not_at_all()
    {
        await using var exchange = await Start();
        var village = await Settle(exchange);
        var good = new Reading(village.Members[0].Id, [1, 1, 1, 1]);
        Task Send(Reading? other) =>
            village.Operator.Send(HttpMethod.Post, $"{village.Route}/readings", new { readings = new[] { good, other } });

        await Refused(Refusal.Invalid, "readings[1].meter must have 4 numbers", Send(new(village.Members[1].Id, [1])));
        await Refused(Refusal.Invalid, "a second time", Send(good));
        await Refused(Refusal.Invalid, "readings[1] is null", Send(null));
        await Refused(Refusal.NotRegistered, "not enrolled", Send(good with { Member = Guid.Empty }));
        Assert.All(await village.Bills(), bill => Assert.Equal(4, bill.MissingReadings));
    }

    [Fact]
    public async Task The_bills_add_up_to_the_cost_of_the_grid_to_the_cent()
    {
        await using var exchange = await Start();
        var village = await Village.Found(exchange, Village.Settings with { Rule = "auto", LocalFee = [0.03] }, size: 17);
        var result = await (await village.Open()).Finish();
        var bills = await village.Bills();
        Assert.Equal(Math.Round((decimal)result.External.Cost, 2), bills.Sum(bill => bill.Total - bill.Charges.LocalFee));
    }

    private static async Task<Village> Settle(Exchange exchange)
    {
        var village = await Village.Found(exchange, Village.Settings with { Rounds = 1 }, size: 2);
        await village.Operator.Put<MemberInfo>(
            $"markets/{village.Market}/members/{village.Members[0].Id}", new MemberSettings("home-00", new([0.40], [0.05])));
        await village.Open();
        await Task.WhenAll(village.Answer(0, 1, 2, 2, 0, 0), village.Answer(1, 1, -2, -2, 0, 0));
        return village;
    }
}
