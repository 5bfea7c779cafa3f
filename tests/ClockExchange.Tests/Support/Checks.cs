using System.Text.Json;

namespace ClockExchange.Tests.Support;

internal static class Checks
{
    extension(JsonElement json)
    {
        public double Number(string name) => json.GetProperty(name).GetDouble();

        public string Text(string name) => json.GetProperty(name).GetString() ?? "";

        public JsonElement[] Items(string name) => [.. json.GetProperty(name).EnumerateArray()];

        public double[] Numbers(string name) => [.. json.Items(name).Select(item => item.GetDouble())];
    }

    /// <summary>Requires agreement to a share of the expected value, or to that amount where the value is below 1.</summary>
    public static void Near(double expected, double actual, double tolerance, string what = "") => Assert.True(
        Math.Abs(expected - actual) <= tolerance * Math.Max(1, Math.Abs(expected)),
        Invariant($"{what} Expected {expected}, but got {actual}."));

    public static void Near(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance, string what = "")
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var j = 0; j < expected.Count; j++)
        {
            Near(expected[j], actual[j], tolerance, $"{what} [{j}]");
        }
    }
}
