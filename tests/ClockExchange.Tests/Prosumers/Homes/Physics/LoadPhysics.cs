using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class LoadPhysics : DevicePhysics<Load>
{
    public override HomeDevice Draw(Dice dice, string name) => new Load(name, dice.Each(() => dice.Maybe(0.8, 2 * dice.Hours)));

    protected override Linear[] AddTo(HomeOracle home, Load device) => [.. device.Energy.Select(energy => (Linear)energy)];

    protected override double Replay(ReplayedDay day, Load device, DeviceSchedule schedule)
    {
        Assert.Equal(device.Energy, schedule.Flows);
        return 0;
    }
}
