namespace ClockExchange.Server.Tests.Agent;

public sealed class SlotLengthTests
{
    private const string Home = """
        format: 1
        timeZone: Europe/Vienna
        slot: 4h
        grid: {import: [0.3, 0.3, 0.3, 0.3, 0.3, 0.3], export: 0.08}
        members:
          - name: home
            devices:
              - {type: load, name: number, profile: 2}
              - {type: load, name: list, profile: [4, 8, 0, 0, 12, 4]}
              - {type: load, name: power, profile: {list: [1, 2, 0, 0, 3, 1], unit: kW}}
              - {type: load, name: adjusted, profile: {list: [4, 8, 0, 0, 12, 4], charge: -2, atLeast: 1}}
              - {type: load, name: daily, profile: {unit: kW, daily: {"00:00": 0, "06:00": 1, "07:00": 0}}}
        """;

    [Theory]
    [InlineData(60)]
    [InlineData(360)]
    public async Task A_home_file_works_in_finer_and_coarser_slots_than_its_own(int minutes)
    {
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, Village.Settings with { SlotMinutes = minutes }, size: 1)).Start();

        var award = await OneHome.Award(exchange, village, 0, exchange.Folder.Write("home.yaml", Home));

        double[] FromHours(IEnumerable<double> energy) => [.. energy.Chunk(minutes / 60).Select(hours => hours.Sum())];
        double[] FromPower(params double[] written) => FromHours(written.SelectMany(power => Enumerable.Repeat(power, 4)));
        Near(FromPower(0.5, 0.5, 0.5, 0.5, 0.5, 0.5), award.Device("number").Numbers("energy"), 1e-9);
        Near(FromPower(1, 2, 0, 0, 3, 1), award.Device("list").Numbers("energy"), 1e-9);
        Near(FromPower(1, 2, 0, 0, 3, 1), award.Device("power").Numbers("energy"), 1e-9);
        Near(FromHours(Enumerable.Range(0, 24).Select(hour => hour == 6 ? 1.0 : 0)), award.Device("daily").Numbers("energy"), 1e-9);
        if (minutes == 60)
        {
            Near(FromPower(0.5, 1.5, 0.25, 0.25, 2.5, 0.5), award.Device("adjusted").Numbers("energy"), 1e-9);
        }
    }

    [Fact]
    public async Task Slots_of_its_own_that_do_not_fit_a_change_of_the_clocks_do_no_harm()
    {
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange, Village.Settings with { SlotMinutes = 30 }, size: 1);
        await village.Start(new(2026, 10, 25));
        var file = exchange.Folder.Write("home.yaml", """
            {format: 1, timeZone: Europe/Vienna, slot: 2h, grid: {import: 0.3, export: 0},
             members: [{name: home, devices: [{type: load, profile: 2}]}]}
            """);

        Near([.. Enumerable.Repeat(0.5, 50)], (await OneHome.Award(exchange, village, 0, file)).Numbers("meter"), 1e-9);
    }
}
