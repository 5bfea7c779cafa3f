using System.CommandLine;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Cli.Commands;

/// <summary>The flags that choose the days to work on.</summary>
/// <param name="verb">What the command does with them, as a sentence starts.</param>
internal sealed class DayFlags(string verb)
{
    private readonly Option<LocalDate?> first = Flags.Day();
    private readonly Option<LocalDate?> last = Flags.Date("--to", $"{verb} every day up to and including this one.");
    private readonly Option<double?> count =
        Flags.Number("--days", "N", $"{verb} this many days.", Allowed.Counting(InputLimits.Days));

    public Option[] All => [first, last, count];

    public LocalDate? First(ParseResult line) => line.GetValue(first);

    /// <summary>The last day, or null if no range was asked for.</summary>
    public LocalDate? Last(ParseResult line, string path, Scenario scenario)
    {
        var (to, days) = (line.GetValue(last), (int?)line.GetValue(count));
        if (to is null && days is null)
        {
            return null;
        }

        var from = scenario.Day?.Date
            ?? throw new InputException($"{path}: many days need 'start' and 'timeZone', but its slots have no date.");
        var objection = to is null ? null
            : days is not null ? "--to and --days both set the last day. Give one of them."
            : to < from ? Invariant($"--to is {to:uuuu-MM-dd}, which is before the first day, {from:uuuu-MM-dd}.")
            : to >= from.PlusDays(InputLimits.Days) ? $"--to is past the limit of {InputLimits.Days} days in one run."
            : null;
        return objection is null ? to ?? from.PlusDays(days!.Value - 1) : throw new InputException(objection);
    }
}
