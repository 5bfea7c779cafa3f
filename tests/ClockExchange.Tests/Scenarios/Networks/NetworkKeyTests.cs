using ClockExchange.Tests.Network;

namespace ClockExchange.Tests.Scenarios.Networks;

public sealed class NetworkKeyTests
{
    [Theory]
    [InlineData("bus: 9,", "'Ada' is on bus '9', which", "feeder.json does not have")]
    [InlineData("bus: Barn,", "'Ada' is on bus 'Barn', which is dead")]
    [InlineData("bus: Twin,", "'Ada' is on bus 'Twin', but 2 buses", "such as 1")]
    [InlineData("", "Ada", "the key 'bus' is missing")]
    public void A_member_needs_one_live_bus(string bus, params string[] parts) =>
        Clear("network: {file: feeder.json}", bus).AssertRefused(parts);

    [Theory]
    [InlineData("{file: none.json}", "network.file", "none.json: there is no such file")]
    [InlineData("{file: feeder.json, transformer: 50}", "only one of the two")]
    [InlineData("{file: feeder.json, voltage: {least: 1.05, most: 0.95}}", "must be at most 'most'")]
    [InlineData("{file: feeder.json, voltage: {least: 207}}", "must be at most 1.5")]
    [InlineData("{file: feeder.json, loads: [{bus: 3, profile: 1}]}", "this load is on bus '3', which is dead")]
    [InlineData("{transformer: 50, voltage: {least: 0.95}}", "give its 'file'")]
    [InlineData("{transformer: 0}", "must be at least")]
    [InlineData("{loading: 1}", "give 'transformer' or 'groups'")]
    [InlineData("{groups: [{name: g, limit: 5, members: [Bob]}]}", "no member is named 'Bob'")]
    [InlineData("{groups: [{name: g, limit: 5, members: Ada}, {name: g, limit: 5, members: Ada}]}", "a name of its own")]
    [InlineData("{groups: [{name: g, limit: 5, members: Ada}], loads: [{profile: 1}]}", "behind no limit")]
    [InlineData("{transformer: 50, loads: [{profile: 1, group: h}]}", "no group is named 'h'")]
    public void A_wrong_network_is_refused(string network, params string[] parts) =>
        Clear($"network: {network}", "bus: 2,").AssertRefused(parts);

    [Fact]
    public void Without_a_network_a_bus_changes_nothing() =>
        Assert.Equal(Clear("name: a", "").Output, Clear("name: a", "bus: 77,").Output);

    private static Run Clear(string top, string bus)
    {
        var feeder = new FeederText();
        feeder.Set("bus", 1, new { name = "Twin" }).Set("bus", feeder.Extend(1, 0.1), new { name = "Twin" });
        feeder.Set("bus", feeder.Bus(), new { name = "Barn" });
        using var street = new Street { Slot = "1h", Top = top };
        street.Folder.Write("feeder.json", feeder.ToString());
        return Run.Of("clear", street.Write($"{{name: Ada, {bus} devices: [{Street.Load("1")}]}}"), "--json");
    }
}
