namespace ClockExchange.Tests.Studies.Days;

public sealed class PublishedCommunityTests
{
    public static TheoryData<string, string, double, double, double> Days => new()
    {
        { "citylearn-17", "2016-08-01", 87.8970, 70.8868, 72.7867 },
        { "citylearn-17", "2016-11-15", 46.7706, 34.4436, 36.4853 },
        { "citylearn-17", "2017-04-10", 31.9516, 11.9287, 14.5954 },
        { "portugal-250", "2026-06-15", 647.6497, 542.3095, 578.4186 },
    };

    [Theory]
    [MemberData(nameof(Days))]
    public void Costs_agree_with_the_reference_and_the_books_balance(
        string name, string day, double alone, double best, double bestWithFee)
    {
        using var folder = new TempFolder();
        foreach (var (file, optimum) in new[] { (Scenario(name), best), (WithFee(name, folder), bestWithFee) })
        {
            var result = Run.Json("clear", file, "--day", day, "--rounds", "4");
            double Sum(string field) => result.Items("members").Sum(member => member.Number(field));
            Assert.Equal(alone, Sum("costAlone"), 1e-4);
            Assert.Equal(optimum, -Run.Json("optimum", file, "--day", day).Number("welfare"), 1e-4);
            Near(result.GetProperty("external").Number("cost"), Sum("payment"), 1e-9);
            Near(-Sum("cost"), result.Number("welfare"), 1e-9);
            Assert.InRange(Sum("cost"), optimum - 1e-4, optimum + result.Number("welfareLossBound") + 1e-4);
        }
    }

    private static string Scenario(string name) => Repository.Shared($"communities/{name}/community.yaml");

    private static string WithFee(string name, TempFolder folder) => folder.Write("fee.yaml", "localFee: 0.03\n"
        + File.ReadAllText(Scenario(name)).Replace(
            "{file: ", $"{{file: {Path.GetDirectoryName(Scenario(name))}/", StringComparison.Ordinal));
}
