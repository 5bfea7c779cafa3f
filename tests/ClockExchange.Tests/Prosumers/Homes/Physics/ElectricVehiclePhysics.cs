using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class ElectricVehiclePhysics : DevicePhysics<ElectricVehicle>
{
    /// <summary>Its two stays share no slot, and the second may pass the end of the day.</summary>
    public override HomeDevice Draw(Dice dice, string name)
    {
        var power = dice.Between(2, 11);
        Visit Stay(double from, double to) => new(from, to, dice.Between(0, 0.8) * Math.Min(12, power * dice.Hours * (to - from)));
        var leaves = dice.Between(0.1, dice.Slots * 0.6);
        var returns = dice.Between(Math.Ceiling(leaves), dice.Slots);
        Visit[] evening = returns < dice.Slots ? [Stay(returns, returns + dice.Between(0.1, dice.Slots))] : [];
        return new ElectricVehicle(name, power, dice.Efficiency(), [Stay(0, leaves), .. evening], dice.Maybe(0.3, 5), dice.Between(0, 5))
        {
            MinPower = dice.Maybe(0.4, power / 2),
        };
    }

    protected override Linear[] AddTo(HomeOracle home, ElectricVehicle device)
    {
        var flows = Array.ConvertAll(new double[home.Terms.Slots], none => (Linear)none);
        foreach (var visit in device.Visits)
        {
            Linear need = visit.Need;
            foreach (var (h, hours, mostNeed) in Plugged(device, visit, home.Terms))
            {
                var (taken, given) = home.OneWay(device.Power, device.DischargePower, hours, device.MinPower);
                need = home.State(0, need - (device.Efficiency * taken) + (1 / device.Efficiency * given), mostNeed);
                flows[h] = taken - given;
            }
        }

        return flows;
    }

    protected override double Replay(ReplayedDay day, ElectricVehicle device, DeviceSchedule schedule)
    {
        double[] away = [.. schedule.Flows];
        foreach (var visit in device.Visits)
        {
            var need = visit.Need;
            foreach (var (h, hours, mostNeed) in Plugged(device, visit, day.Terms))
            {
                var flow = schedule.Flows[h];
                need -= flow > 0 ? flow * device.Efficiency : flow / device.Efficiency;
                day.Within(hours * (flow > Slack ? device.MinPower : -device.DischargePower), flow, hours * device.Power, "flow");
                day.Wishes(device, 0, need, mostNeed);
                day.Shows(schedule, h, "need", need);
                away[h] = 0;
            }
        }

        Array.ForEach(away, flow => day.Within(0, flow, 0, "flow while away"));
        return 0;
    }

    /// <summary>
    /// The slots of a stay, each with the hours at the plug and the most that the car may still need after it. A slot in which it
    /// leaves and comes back belongs to the earlier stay.
    /// </summary>
    private static IEnumerable<(int Slot, double Hours, double MostNeed)> Plugged(ElectricVehicle device, Visit visit, HouseholdTerms home)
    {
        var end = Math.Min(visit.Departure, home.Slots);
        var later = (visit.Departure - end) * home.SlotHours * device.Power * device.Efficiency;
        var taken = device.Visits.TakeWhile(other => other != visit).Select(other => Math.Ceiling(other.Departure)).LastOrDefault();
        for (var h = (int)Math.Max(taken, visit.Arrival); h < end; h++)
        {
            var hours = home.SlotHours * (Math.Min(h + 1, end) - Math.Max(h, visit.Arrival));
            yield return (h, hours, h + 1 < end ? visit.Need + visit.Gained + device.Spare : Math.Min(visit.Need, later));
        }
    }
}
