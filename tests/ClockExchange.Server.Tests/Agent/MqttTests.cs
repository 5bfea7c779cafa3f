using System.Globalization;
using System.Text.Json;
using ClockExchange.Agent;
using ClockExchange.Agent.Mqtt;
using Microsoft.Extensions.Time.Testing;

namespace ClockExchange.Server.Tests.Agent;

public sealed class MqttTests
{
    private static readonly string Home = Repository.File("examples/home.yaml");

    [Fact]
    public async Task The_home_hears_prices_schedule_and_saving_as_the_day_goes_by_and_after_the_broker_restarts()
    {
        using var broker = await Mosquitto.Start();
        var noon = new DateTimeOffset(2026, 6, 20, 12, 0, 0, TimeSpan.FromHours(2));
        var clock = new FakeTimeProvider(noon.ToUniversalTime());
        await using var exchange = await Exchange.Start(new FakeTimeProvider(noon.ToUniversalTime()));
        var settings = Village.Settings with { SlotMinutes = 60, Grid = new([0.2, 0.3], [0.1]), Rule = "auto" };
        var village = await Village.Found(exchange, settings, size: 2);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Exchange.Cancellation);
        var home = new HomeSettings(exchange.Folder["0"])
        {
            File = new(Home, null),
            Mqtt = new(new(broker.Url)) { Charges = [new(null, "cellar/soc")] },
        };
        await broker.Retain("cellar/soc", "75");
        var agent = new HomeAgent(home, clock, _ => { }, stop.Token).Run(new(exchange.Http, village.Members[0].Token, stop.Token), false);
        double Value(string topic) => double.Parse(broker.Topics[$"clockx/home-00/{topic}"], CultureInfo.InvariantCulture);
        async Task Pass(TimeSpan time, string topic, Func<string, bool> holds) => await ClusterRig.Daemon.Until(topic, () =>
        {
            clock.Advance(time);
            time = TimeSpan.FromSeconds(1);
            return Task.FromResult(broker.Topics.TryGetValue($"clockx/home-00/{topic}", out var payload) && holds(payload));
        });

        await broker.Await("clockx/home-00/status", "online");
        Assert.Equal(0.3, Value("import_price"));
        Assert.Equal("None", broker.Topics["clockx/home-00/saving_tomorrow"]);

        await village.Start();
        var buyer = exchange.Folder.Write("buyer.yaml", string.Join('\n', File.ReadLines(Home).Where(line => !line.Contains("solar"))));
        await OneHome.Award(exchange, village, 1, buyer);
        await Pass(TimeSpan.Zero, "saving_tomorrow", payload => payload != "None");
        var award = JsonElement.Parse(File.ReadAllText(exchange.Folder["0/award-2026-06-21.json"]));
        var battery = award.Device("battery");
        Assert.True(award.Number("saving") > 0.01);
        Near(award.Number("costAlone") - award.Number("cost"), Value("saving_tomorrow"), 1e-6);
        Near(award.Numbers("meter"), JsonElement.Parse(broker.Topics["clockx/home-00/schedule"]).Items("days")[0].Numbers("meter"), 1e-6);
        var firstFlow = battery.Numbers("energy")[0];
        Near(6, battery.Numbers("charge")[0] - (firstFlow > 0 ? firstFlow * 0.95 : firstFlow / 0.95), 1e-6, "The measured charge.");

        // Eleven o'clock on the delivery day, with a broker that has lost all that it retained.
        await broker.Restart();
        await Pass(noon.AddHours(23) - clock.GetUtcNow(), "devices/dishwasher/power", payload => payload is not "None");
        Near(award.Numbers("meter")[11], Value("meter_power"), 1e-6);
        Near(battery.Numbers("charge")[11], Value("devices/battery/charge"), 1e-6);
        Near(award.Number("saving"), Value("saving_today"), 1e-6);
        Near((await village[0].Get<PriceRate[]>("me/tariff?side=export"))[24 + 11].Value, Value("export_price"), 1e-6);

        // The next day starts from the reading, plus what today's schedule still does to the battery.
        await broker.Retain("cellar/soc", "4 kWh");
        await broker.Await("cellar/soc", "4 kWh");
        await Pass(noon.AddHours(33) - clock.GetUtcNow(), "status", payload => payload == "online");
        await village.Start(Village.Day.AddDays(1));
        await OneHome.Award(exchange, village, 1, buyer);
        var kept = JsonElement.Parse(File.ReadAllText(exchange.Folder["0/charge-2026-06-22.json"]));
        Near(4 + battery.Numbers("charge")[23] - battery.Numbers("charge")[20], kept.GetProperty("batteries").Number("battery"), 1e-6);

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => agent);
        await broker.Await("clockx/home-00/status", "offline");
    }

    [Fact]
    public async Task Names_stay_text_and_every_announced_sensor_has_a_retained_value()
    {
        using var broker = await Mosquitto.Start();
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange, Village.Settings with { SlotMinutes = 60 }, size: 1);
        const string name = "Zoë/+/# {{ 1 }}";
        await exchange.Operator.Put<MemberInfo>($"markets/{village.Market}/members/{village.Members[0].Id}", new MemberSettings(name));
        await village.Start(DateOnly.FromDateTime(DateTime.UtcNow).AddDays(1));
        var file = File.ReadAllText(Home).Replace("dishwasher", "'a/#'").Replace("type: load", "type: load, name: 'a/+'");

        await OneHome.Award(exchange, village, 0, exchange.Folder.Write("home.yaml", file), "--mqtt", broker.Url);

        await broker.Listen();
        await broker.Retain("end", "end");
        await broker.Await("end", "end");
        var announced = broker.Topics.Where(each => each.Key.StartsWith("homeassistant/", StringComparison.Ordinal)).ToList();
        var configs = announced.ConvertAll(each => JsonElement.Parse(each.Value));
        Assert.All(broker.Topics.Keys, topic => Assert.Matches("^[A-Za-z0-9_/-]+$", topic));
        Assert.All(announced, each => Assert.Matches("^homeassistant/sensor/[^/]+/[^/]+/config$", each.Key));
        Assert.Equal(6 + 5, configs.Select(config => config.Text("unique_id")).Distinct().Count());
        Assert.Contains(configs, config => config.Text("name") == "a/# planned power");
        Assert.Contains(configs, config => config.Text("unit_of_measurement") == "EUR/kWh");
        Assert.All(configs, config =>
        {
            Assert.Equal($"ClockExchange {name}", config.GetProperty("device").Text("name"));
            Assert.Matches(@"^(None|-?\d+(\.\d+)?)$", broker.Topics[config.Text("state_topic")]);
            Assert.Equal("offline", broker.Topics[config.Text("availability_topic")]);
        });
    }

    [Fact]
    public async Task A_password_comes_from_the_environment_and_a_dead_agent_is_offline()
    {
        using var broker = await Mosquitto.Start(wantsPassword: true);
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange, size: 1);
        (await OneHome.Bid(exchange, village, 0, Home, "--mqtt", broker.Url)).AssertRefused("refuses this user");

        using (new ClockxProcess(
            ClockxProcess.Program,
            exchange.Folder.Root,
            ["agent", Home, "--url", exchange.Url, "--mqtt", broker.Url, "--mqtt-topic", "own/", "--mqtt-discovery", "none"],
            ("CLOCKX_TOKEN", village.Members[0].Token),
            ("CLOCKX_MQTT_PASSWORD", Mosquitto.Password)))
        {
            await broker.Await("own/status", "online");
        }

        await broker.Await("own/status", "offline");
        Assert.All(broker.Topics.Keys, topic => Assert.StartsWith("own/", topic, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Without_its_broker_an_agent_bids_from_the_file_or_from_the_charge_that_it_has_kept()
    {
        using var broker = await Mosquitto.Start();
        broker.Stop();
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange, size: 1)).Start();
        string[] args = [Home, "--mqtt", broker.Url, "--charge-topic", "battery=cellar/soc"];

        var run = await OneHome.Bid(exchange, village, 0, args);
        Assert.True(run.Status == 0, run.Error);
        Assert.Contains("The agent bids on", run.Error, StringComparison.Ordinal);
        Assert.Contains("cellar/soc has given no charge, so battery starts with 2 kWh", run.Error, StringComparison.Ordinal);

        File.Copy(Repository.File("tests/ClockExchange.Server.Tests/Formats/charge-format-1.json"), exchange.Folder["0/charge-2026-06-22.json"]);
        await village.Start(Village.Day.AddDays(1));
        var battery = (await OneHome.Award(exchange, village, 0, args)).Device("battery");
        Near(7.25, battery.Numbers("charge")[0] - (battery.Numbers("energy")[0] / 0.95), 1e-6);
    }

    [Theory]
    [InlineData("--mqtt|mqtt://me:secret@127.0.0.1:1", "CLOCKX_MQTT_PASSWORD")]
    [InlineData("--mqtt|127.0.0.1:1", "such as mqtt://")]
    [InlineData("--charge-topic|soc", "needs --mqtt")]
    [InlineData("--mqtt|mqtt://127.0.0.1:1|--charge-topic|cellar/#", "without + and #")]
    [InlineData("--mqtt|mqtt://127.0.0.1:1|--charge-topic|attic=soc", "batteries: battery")]
    public void Mistakes_in_the_flags_are_named(string flags, string cause)
    {
        var run = Run.Of(["agent", Home, .. flags.Split('|')]);
        run.AssertRefused(cause);
        Assert.DoesNotContain("secret", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("54", 5.4)]
    [InlineData(" 54,5 %\r\n", 5.45)]
    [InlineData("\"54\"", 5.4)]
    [InlineData("3.2kWh", 3.2)]
    [InlineData("3200 Wh", 3.2)]
    [InlineData("""{"power": 3, "SoC": 20.5}""", 2.05)]
    [InlineData("""{"value": "99"}""", 9.9)]
    [InlineData("3.200 Wh", null)]
    [InlineData("3200", null)]
    [InlineData("-1", null)]
    [InlineData("unavailable", null)]
    [InlineData("""{"value": null""", null)]
    public void A_charge_is_read_as_devices_send_it_and_never_guessed(string payload, double? expected) =>
        Near(expected ?? -1, ChargeReading.Parse(payload)?.Kilowatthours(capacity: 10) ?? -1, 1e-9);

    [Fact]
    public void An_outside_optimiser_runs_without_autorun_commands_on_windows() =>
        Assert.Equal("/d /s /c \"bid.exe\"", ExternalOptimiser.Shell("bid.exe", isWindows: true).Arguments);
}
