using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class WaterTankPhysics : DevicePhysics<WaterTank>
{
    public override HomeDevice Draw(Dice dice, string name)
    {
        var initial = dice.Between(46, 64);
        return new WaterTank(
            name, dice.Between(50, 300), dice.Between(1.5, 3), dice.Chance(0.5) ? 1 : 2.5, dice.Between(0.001, 0.004), 18,
            dice.Each(() => dice.Maybe(0.3, 2.5 * dice.Hours)), 45, 65, initial, dice.Between(40, initial));
    }

    protected override Linear[] AddTo(HomeOracle home, WaterTank device)
    {
        var hours = home.Terms.SlotHours;
        var flows = new Linear[home.Terms.Slots];
        Linear water = device.Initial;
        for (var h = 0; h < flows.Length; h++)
        {
            flows[h] = home.Model.Continuous(0, device.Power * hours);
            var heat = 1 / hours * ((device.Cop * flows[h]) - device.Drawn[h]);
            water = home.State(Least(device, h), Water(device).After(water, heat, device.Room, hours), device.Most);
        }

        return flows;
    }

    protected override double Replay(ReplayedDay day, WaterTank device, DeviceSchedule schedule)
    {
        var hours = day.Terms.SlotHours;
        var water = device.Initial;
        foreach (var (h, flow) in schedule.Flows.Index())
        {
            water = Water(device).After(water, ((device.Cop * flow) - device.Drawn[h]) / hours, device.Room, hours);
            day.Within(0, flow / hours, device.Power, "power");
            day.Wishes(device, Least(device, h), water, device.Most);
            day.Shows(schedule, h, "temperature", water);
        }

        return 0;
    }

    /// <summary>A litre takes 4,186 J for each °C.</summary>
    private static Warmth Water(WaterTank device) => new(device.Litres * 4186 / 3.6e6, device.HeatLoss);

    private static double Least(WaterTank device, int h) =>
        h == device.Drawn.Length - 1 || device.FinalSlots.Contains(h) ? Math.Max(device.Least, device.Final) : device.Least;
}
