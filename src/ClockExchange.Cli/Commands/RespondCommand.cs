using System.CommandLine;
using ClockExchange.Prosumers;
using ClockExchange.Reports;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Cli.Commands;

internal sealed class RespondCommand : ClockxCommand
{
    private readonly Shell shell;
    private readonly Argument<string> file = Flags.File();
    private readonly Option<double[]> prices = Flags.Parsed<double[]>(
        "--prices", "P", "One price for all products, or one for each, separated by commas.", text =>
        {
            var numbers = Array.ConvertAll(text.Split(','), part => Flags.ToNumber(part, Allowed.Any));
            var wanted = numbers.Select(number => number.Wanted).FirstOrDefault(wanted => wanted is not null);
            return (
                Array.ConvertAll(numbers, number => number.Value),
                wanted is null ? null : $"prices separated by commas, each {wanted}");
        });

    private readonly Option<LocalDate?> day = Flags.Day();
    private readonly Option<bool> json = Flags.Json();

    public RespondCommand(Shell shell)
        : base(
            "respond",
            "Ask every member which package it wants at the given prices.",
            "respond examples/market.json --prices 40",
            "respond examples/market.json --prices 30,44,36,50,42,34 --json")
    {
        this.shell = shell;
        prices.Required = true;
        Add(file);
        AddAll(prices, day, json);
    }

    protected override void Run(ParseResult line)
    {
        var path = line.GetRequiredValue(file);
        var scenario = ScenarioFile.Open(path)(line.GetValue(day));
        shell.Warn(scenario.Warnings);
        var (given, count) = (line.GetRequiredValue(prices), scenario.Products.Length);
        double[] asked = given.Length == count ? given
            : given is [var flat] ? [.. Enumerable.Repeat(flat, count)]
            : throw new InputException($"--prices has {given.Length} prices, but {path} has {Terminal.Count(count, "product")}. "
                + "Give one price, or one for each.");
        var responses = new Response[scenario.Members.Length];
        Cores.For(responses.Length, Environment.ProcessorCount, i => responses[i] = scenario.Members[i].Respond(asked),
            shell.Cancellation);
        shell.Print(
            line.GetValue(json),
            stream => Responses.WriteJson(stream, scenario.Products, asked, responses),
            text => Responses.WriteTable(text, scenario.Products, responses));
    }
}
