using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class GeneratorPhysics : DevicePhysics<Generator>
{
    public override HomeDevice Draw(Dice dice, string name) => new Generator(name, dice.Each(() => dice.Maybe(0.7, 6 * dice.Hours)))
    {
        Curtails = dice.Chance(0.75),
        IsBehindInverter = dice.Chance(0.8),
    };

    protected override Linear[] AddTo(HomeOracle home, Generator device)
    {
        Linear[] flows = [.. device.Energy.Select((energy, h) => home.Model.Continuous(-energy, -Least(home.Terms, device, h)))];
        home.PassInverter(device.IsBehindInverter ? flows : []);
        return flows;
    }

    protected override double Replay(ReplayedDay day, Generator device, DeviceSchedule schedule)
    {
        foreach (var (h, flow) in schedule.Flows.Index())
        {
            day.Within(Least(day.Terms, device, h), -flow, device.Energy[h], "output");
        }

        day.PassInverter(device.IsBehindInverter ? schedule.Flows : []);
        return 0;
    }

    /// <summary>Panels that cannot be turned down still lose their share of what the inverter clips.</summary>
    private static double Least(HouseholdTerms home, Generator device, int h)
    {
        var firm = home.Devices.OfType<Generator>().Where(each => each is { Curtails: false, IsBehindInverter: true })
            .Sum(each => each.Energy[h]);
        var share = device.IsBehindInverter && firm > 0 ? Math.Min(1, home.InverterLimit * home.SlotHours / firm) : 1;
        return device.Curtails ? 0 : share * device.Energy[h];
    }
}
