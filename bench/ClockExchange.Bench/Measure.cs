using System.Diagnostics;

namespace ClockExchange.Bench;

internal static class Measure
{
    /// <summary>A path in the reference data, from the root of the checkout.</summary>
    public static string Shared(string path) => Path.Combine("..", "shared", path);

    public static double Seconds(Action work)
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }

    /// <summary>Repeats the work until the compiler has optimised it.</summary>
    public static void WarmUp(Action work)
    {
        for (var spent = 0.0; spent < 1;)
        {
            spent += Seconds(work);
        }
    }

    /// <summary>The median time of the work, once warm.</summary>
    public static double WarmSeconds(Action work, int repeats = 9)
    {
        WarmUp(work);
        return Median(Enumerable.Range(0, repeats).Select(_ => Seconds(work)));
    }

    /// <summary>The processor time of all threads, which other programs on the machine disturb less than the clock.</summary>
    public static double CpuSeconds(Action work)
    {
        var started = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - started).TotalSeconds;
    }

    /// <summary>The median processor time of the work, once warm.</summary>
    public static double WarmCpuSeconds(Action work, int repeats = 3)
    {
        WarmUp(work);
        return Median(Enumerable.Range(0, repeats).Select(_ => CpuSeconds(work)));
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
