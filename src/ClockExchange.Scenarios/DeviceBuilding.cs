using ClockExchange.Prosumers;
using ClockExchange.Scenarios.Documents;

namespace ClockExchange.Scenarios;

internal static class DeviceBuilding
{
    /// <summary>Builds a device from fields that were all read well, and blames a key if it has no feasible schedule.</summary>
    public static T? Build<T>(this Fields fields, Func<T> build, string lowerLimit, string upperLimit)
        where T : class
    {
        try
        {
            return fields.Failed ? null : build();
        }
        catch (NoScheduleException error)
        {
            fields.Reject(error.Overflows ? upperLimit : lowerLimit, $"no feasible schedule: {error.Message}");
            return null;
        }
    }
}
