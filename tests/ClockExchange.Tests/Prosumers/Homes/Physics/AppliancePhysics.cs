using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

internal sealed class AppliancePhysics : DevicePhysics<Appliance>
{
    public override HomeDevice Draw(Dice dice, string name)
    {
        var length = dice.Random.Integer(1, Math.Min(3, dice.Slots));
        var first = dice.Random.Integer(0, dice.Slots - length);
        var last = dice.Random.Integer(first, dice.Chance(0.2) ? dice.Slots : dice.Slots - length);
        return new Appliance(name, dice.Each(() => dice.Between(0.1, 1.5) * dice.Hours)[..length], first, last);
    }

    protected override Linear[] AddTo(HomeOracle home, Appliance device)
    {
        var flows = Array.ConvertAll(new double[home.Terms.Slots], none => (Linear)none);
        foreach (var run in device.Runs)
        {
            var chosen = new List<Linear>();
            for (var start = run.FirstStart; start <= run.LastStart; start++)
            {
                chosen.Add(home.Model.Binary());
                for (var k = 0; k < run.Cycle.Length && start + k < flows.Length; k++)
                {
                    flows[start + k] += run.Cycle[k] * chosen[^1];
                }
            }

            home.Model.Equal(Linear.Sum(chosen), 1);
        }

        return flows;
    }

    /// <summary>Each run starts at the first slot that still draws, or else after the last.</summary>
    protected override double Replay(ReplayedDay day, Appliance device, DeviceSchedule schedule)
    {
        double[] left = [.. schedule.Flows];
        foreach (var run in device.Runs)
        {
            var start = Array.FindIndex(left, flow => flow > Slack) is >= 0 and var drawing ? drawing : left.Length;
            day.Within(run.FirstStart, start, run.LastStart, "start");
            for (var k = 0; k < run.Cycle.Length && start + k < left.Length; k++)
            {
                left[start + k] -= run.Cycle[k];
            }
        }

        Array.ForEach(left, flow => day.Within(0, flow, 0, "flow outside its runs"));
        return 0;
    }
}
