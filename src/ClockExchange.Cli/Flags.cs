using System.CommandLine;
using System.Globalization;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using NodaTime;
using NodaTime.Text;

namespace ClockExchange.Cli;

/// <summary>Makes options that are checked alike, and those that several commands share.</summary>
internal static class Flags
{
    public static Argument<string> File() =>
        new("FILE") { Description = "A scenario in YAML or JSON, or a market in the format of the paper's authors." };

    public static Option<bool> Json() => new("--json") { Description = "Print the result as one JSON document." };

    public static Option<long> Seed() =>
        Parsed<long>("--seed", "N", "The seed of all random choices. [default: 0]", text =>
            long.TryParse(text, CultureInfo.InvariantCulture, out var seed) ? (seed, null) : (0, "a whole number"));

    public static Option<LocalDate?> Day() => Date("--day", "The delivery day, in place of the scenario's start.");

    public static Option<LocalDate?> Date(string name, string description) =>
        Parsed<LocalDate?>(name, "YYYY-MM-DD", description, text =>
            LocalDatePattern.Iso.Parse(text) is { Success: true, Value: { Year: >= 1900 and < 2200 } date }
                ? (date, null)
                : (null, "a date such as 2026-06-21"));

    public static Option<string?> Path(string name, string valueName, string description) =>
        Parsed<string?>(name, valueName, description, text => (text, text.Length > 0 ? null : "a path"));

    public static Option<double?> Number(string name, string valueName, string description, Allowed allowed) =>
        Parsed<double?>(name, valueName, description, text => ToNumber(text, allowed));

    public static Option<string?> Choice(string name, string description, IEnumerable<string> known) =>
        Parsed<string?>(name, string.Join('|', known), description, text =>
            (text, known.Contains(text) ? null : $"one of {string.Join(", ", known)}"));

    /// <summary>A number, or what it should have been.</summary>
    public static (double Value, string? Wanted) ToNumber(string text, Allowed allowed) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? (number, allowed.Objection(number))
            : (0, "a number, with a point for decimals");

    public static Option<T> Parsed<T>(
        string name, string valueName, string description, Func<string, (T Value, string? Wanted)> parse) =>
        new(name)
        {
            Description = description,
            HelpName = valueName,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                var (value, wanted) = parse(text);
                if (wanted is not null)
                {
                    result.AddError($"{name} must be {wanted}, but is {Spelling.Quote(text)}.");
                }

                return value;
            },
        };
}
