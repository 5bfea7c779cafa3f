using ClockExchange.Prosumers.Homes;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Homes.Physics;

/// <summary>
/// What a kind of home device does, written from its own figures and with none of the planner's code. The contract suite finds every
/// subclass, and fails for a device that has none.
/// </summary>
internal abstract class DevicePhysics
{
    /// <summary>How far a replayed schedule may miss a limit.</summary>
    public const double Slack = 1e-5;

    public static DevicePhysics[] All { get; } =
    [
        .. from type in typeof(DevicePhysics).Assembly.GetTypes()
           where type.IsSubclassOf(typeof(DevicePhysics)) && !type.IsAbstract
           orderby type.Name
           select (DevicePhysics)Activator.CreateInstance(type)!,
    ];

    public abstract Type Kind { get; }

    public static DevicePhysics Of(HomeDevice device) => All.Single(physics => physics.Kind == device.GetType());

    /// <summary>Draws one, with its hard corners far more common than in life.</summary>
    public abstract HomeDevice Draw(Dice dice, string name);

    /// <summary>Adds it to a model, with what it costs its owner, and returns its flow in each slot.</summary>
    public abstract Linear[] AddTo(HomeOracle home, HomeDevice device);

    /// <summary>Checks that it can run a schedule, and returns what that costs its owner.</summary>
    /// <param name="day">The household's day.</param>
    /// <param name="schedule">The device's part of it.</param>
    public abstract double Replay(ReplayedDay day, DeviceSchedule schedule);
}

internal abstract class DevicePhysics<T> : DevicePhysics
    where T : HomeDevice
{
    public sealed override Type Kind => typeof(T);

    public sealed override Linear[] AddTo(HomeOracle home, HomeDevice device) => AddTo(home, (T)device);

    public sealed override double Replay(ReplayedDay day, DeviceSchedule schedule) => Replay(day, (T)schedule.Device, schedule);

    protected abstract Linear[] AddTo(HomeOracle home, T device);

    protected abstract double Replay(ReplayedDay day, T device, DeviceSchedule schedule);
}

/// <summary>Draws the figures of one household.</summary>
internal sealed record Dice(SeededRandom Random, int Slots, double Hours)
{
    public bool Chance(double share) => Random.Uniform(0, 1) < share;

    public double Between(double least, double most) => Random.Uniform(least, most);

    /// <summary>A number up to the most, or else 0.</summary>
    public double Maybe(double share, double most) => Chance(share) ? Between(0, most) : 0;

    public double Efficiency() => Chance(0.2) ? 1 : Between(0.7, 0.98);

    public double[] Each(Func<double> draw) => [.. Enumerable.Range(0, Slots).Select(_ => draw())];
}
