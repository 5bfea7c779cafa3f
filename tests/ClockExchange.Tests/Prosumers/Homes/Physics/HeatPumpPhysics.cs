using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class HeatPumpPhysics : DevicePhysics<HeatPump>
{
    public override HomeDevice Draw(Dice dice, string name)
    {
        var cools = dice.Chance(0.3);
        var outdoor = dice.Each(() => cools ? dice.Between(22, 35) : dice.Between(-10, 19));
        var least = dice.Each(() => dice.Chance(0.5) ? 19 : dice.Between(17, 19));
        var most = dice.Each(() => dice.Chance(0.5) ? 22 : dice.Between(22, 24));
        var initial = dice.Between(19, 22);
        return new HeatPump(
            name, dice.Between(1.5, 4), dice.Each(() => dice.Between(2, 4)), 0.2, dice.Between(5, 40), outdoor, least, most, initial,
            dice.Chance(0.7) ? initial : null, dice.Maybe(0.4, 0.03))
        {
            Cools = cools,
        };
    }

    protected override Linear[] AddTo(HomeOracle home, HeatPump device)
    {
        var hours = home.Terms.SlotHours;
        var flows = new Linear[home.Terms.Slots];
        Linear indoors = device.Initial;
        for (var h = 0; h < flows.Length; h++)
        {
            flows[h] = home.Model.Continuous(0, device.Power * hours);
            var (least, most) = Band(device, h, flows.Length);
            indoors = home.State(least, Building(device).After(indoors, Heat(device, h) / hours * flows[h], device.Outdoor[h], hours), most);
            home.Model.Gain(-device.Warmth * hours * (device.Cools ? indoors - device.Least[h] : device.Most[h] - indoors));
        }

        return flows;
    }

    protected override double Replay(ReplayedDay day, HeatPump device, DeviceSchedule schedule)
    {
        var hours = day.Terms.SlotHours;
        var indoors = device.Initial;
        var forgone = 0.0;
        foreach (var (h, flow) in schedule.Flows.Index())
        {
            indoors = Building(device).After(indoors, Heat(device, h) * flow / hours, device.Outdoor[h], hours);
            var (least, most) = Band(device, h, schedule.Flows.Length);
            day.Within(0, flow / hours, device.Power, "power");
            day.Wishes(device, least, indoors, most);
            day.Shows(schedule, h, "temperature", indoors);
            forgone += hours * (device.Cools ? indoors - device.Least[h] : device.Most[h] - indoors);
        }

        return device.Warmth * forgone;
    }

    private static Warmth Building(HeatPump device) => new(device.HeatLoss * device.TimeConstant, device.HeatLoss);

    private static double Heat(HeatPump device, int h) => device.Cools ? -device.Cop[h] : device.Cop[h];

    private static (double Least, double Most) Band(HeatPump device, int h, int slots)
    {
        if (device.Final is not { } final || (h < slots - 1 && !device.FinalSlots.Contains(h)))
        {
            return (device.Least[h], device.Most[h]);
        }

        var held = Math.Clamp(final, device.Least[h], device.Most[h]);
        return device.Cools ? (device.Least[h], held) : (held, device.Most[h]);
    }
}
