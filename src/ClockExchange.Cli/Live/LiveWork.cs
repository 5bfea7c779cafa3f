using System.CommandLine;
using ClockExchange.Series;
using ClockExchange.Server;
using ClockExchange.Server.Running;
using ClockExchange.Studies;

namespace ClockExchange.Cli.Live;

/// <summary>What the commands of the live exchange share. Only running one of them loads the server's assemblies.</summary>
internal static class LiveWork
{
    public const string DefaultUrl = "http://127.0.0.1:5080";
    public const string DefaultData = "clockx-data";

    public static RuleBook Rules() => new(
        PriceRules.Default,
        PriceRules.All.ToDictionary(rule => rule.Key, rule => (Func<long, IPriceRule>)(seed => rule.Value(new(Seed: seed)))));

    public static Option<string?> Data() => Flags.Path("--data", "DIR", $"The folder of the database. [default: {DefaultData}]");

    public static void Run(Func<Task> work)
    {
        try
        {
            Task.Run(work).GetAwaiter().GetResult();
        }
        catch (SetupException error)
        {
            throw new InputException(error.Message);
        }
    }
}
