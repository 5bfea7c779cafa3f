using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class BatteryPhysics : DevicePhysics<Battery>
{
    public override HomeDevice Draw(Dice dice, string name)
    {
        var capacity = dice.Between(1, 12);
        var floor = dice.Maybe(0.2, capacity / 3);
        var initial = dice.Chance(0.2) ? capacity : dice.Between(floor, capacity);
        return new Battery(name, capacity, dice.Between(0.5, 6), dice.Efficiency(), initial, dice.Between(0, initial * 1.1) % capacity, floor)
        {
            DischargePower = dice.Chance(0.3) ? dice.Between(0, 6) : null,
            Wear = dice.Maybe(0.3, 0.08),
            GridCharge = dice.Chance(0.8),
            GridDischarge = dice.Chance(0.8),
        };
    }

    protected override Linear[] AddTo(HomeOracle home, Battery device)
    {
        var model = home.Model;
        var flows = new Linear[home.Terms.Slots];
        Linear charge = device.Initial;
        for (var h = 0; h < flows.Length; h++)
        {
            var (taken, given) = home.OneWay(device.Power, device.DischargePower ?? device.Power, home.Terms.SlotHours);
            charge = home.State(Least(device, h, flows.Length), charge + (device.Efficiency * taken) - (1 / device.Efficiency * given), device.Capacity);
            model.Gain(-device.Wear * given);
            if (!device.GridCharge)
            {
                home.NotBoth(taken, home.Imported[h]);
            }

            if (!device.GridDischarge)
            {
                home.NotBoth(given, home.Exported[h]);
            }

            flows[h] = taken - given;
        }

        home.PassInverter(flows);
        return flows;
    }

    protected override double Replay(ReplayedDay day, Battery device, DeviceSchedule schedule)
    {
        var charge = device.Initial;
        foreach (var (h, flow) in schedule.Flows.Index())
        {
            charge += flow > 0 ? flow * device.Efficiency : flow / device.Efficiency;
            day.Within(-(device.DischargePower ?? device.Power), flow / day.Terms.SlotHours, device.Power, "power");
            day.Within(Math.Min(device.Initial, device.Floor), charge, device.Capacity, "charge");
            day.Wishes(device, Least(device, h, schedule.Flows.Length), charge, device.Capacity);
            day.Shows(schedule, h, "charge", charge);
            day.Within(0, !device.GridCharge && flow > Slack ? Math.Max(0, day.Meter[h]) : 0, 0, "import while charging");
            day.Within(0, !device.GridDischarge && flow < -Slack ? Math.Min(0, day.Meter[h]) : 0, 0, "export while discharging");
        }

        day.PassInverter(schedule.Flows);
        return device.Wear * schedule.Flows.Sum(flow => Math.Max(0, -flow));
    }

    private static double Least(Battery device, int h, int slots) =>
        h == slots - 1 || device.FinalSlots.Contains(h) ? Math.Max(device.Floor, device.Final) : device.Floor;
}
