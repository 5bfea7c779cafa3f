using ClockExchange.Prosumers.Homes;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

/// <summary>Checks a household's day against <see cref="DevicePhysics"/>.</summary>
/// <param name="terms">The household.</param>
/// <param name="plan">Its day.</param>
/// <param name="isExcused">Tells whether a device was said to fall short of its owner's wishes.</param>
/// <param name="what">Names the case.</param>
internal sealed class ReplayedDay(HouseholdTerms terms, HouseholdPlan plan, Func<HomeDevice, bool> isExcused, string what)
{
    private readonly double[] throughInverter = new double[terms.Slots];

    public HouseholdTerms Terms => terms;

    public double[] Meter => plan.Meter;

    /// <summary>Checks a plan for an award, with its bill.</summary>
    public static void Check(Household home, HouseholdPlan plan, IReadOnlyList<double> package, string what)
    {
        var day = new ReplayedDay(
            home.Terms, plan, device => home.Warnings.Any(text => text.StartsWith($"{device.Name} ", StringComparison.Ordinal)), what);
        day.CheckDevices();
        day.CheckBill(package);
        for (var h = 0; h < plan.Meter.Length; h++)
        {
            var mostIn = Math.Min(home.Terms.ImportLimit, home.Terms.ImportLimits?[h] ?? double.MaxValue);
            var mostOut = Math.Min(home.Terms.ExportLimit, home.Terms.ExportLimits?[h] ?? double.MaxValue);
            day.Within(-mostOut, plan.Meter[h] / home.Terms.SlotHours, mostIn, "power at the connection");
            day.Within(double.MinValue, plan.Meter[h], package[h] < -DevicePhysics.Slack ? package[h] : double.MaxValue, "flow after a sale");
        }
    }

    public void CheckDevices()
    {
        Assert.Equal(terms.Devices.Select(device => device.Name), plan.Devices.Select(schedule => schedule.Device.Name));
        Near(plan.Devices.Sum(each => DevicePhysics.Of(each.Device).Replay(this, each)), plan.Discomfort, DevicePhysics.Slack, what);
        for (var h = 0; h < terms.Slots; h++)
        {
            Near(plan.Devices.Sum(device => device.Flows[h]), plan.Meter[h], DevicePhysics.Slack, what);
            Within(-terms.InverterLimit, throughInverter[h] / terms.SlotHours, terms.InverterLimit, "power at the inverter");
        }
    }

    public void CheckBill(IReadOnlyList<double> package)
    {
        var energy = plan.Meter.Select((flow, h) => flow - package[h])
            .Select((own, h) => own * (own > 0 ? terms.Tariff[h].Import : terms.Tariff[h].Export)).Sum();
        var peak = terms.Peaks.Sum(each => each.Price * Math.Max(0, (plan.Meter.Max() / terms.SlotHours) - each.Reached));
        Near(energy + peak + terms.StandingCharge, plan.SupplierCost, DevicePhysics.Slack, what);
    }

    public void Within(double least, double value, double most, string name) => Assert.True(
        value >= least - DevicePhysics.Slack && value <= most + DevicePhysics.Slack,
        Invariant($"{what} The {name} is {value}, outside {least} to {most}."));

    /// <summary>Requires limits that may be missed with a warning.</summary>
    public void Wishes(HomeDevice device, double least, double state, double most)
    {
        if (!isExcused(device))
        {
            Within(least, state, most, $"state of {device.Name}");
        }
    }

    /// <summary>Requires that a schedule shows its owner this state.</summary>
    public void Shows(DeviceSchedule schedule, int slot, string name, double state)
    {
        Assert.Equal(name, schedule.State!.Name);
        Within(state, schedule.State.Values[slot], state, $"{name} shown");
    }

    public void PassInverter(double[] flows)
    {
        for (var h = 0; h < flows.Length; h++)
        {
            throughInverter[h] += flows[h];
        }
    }
}
