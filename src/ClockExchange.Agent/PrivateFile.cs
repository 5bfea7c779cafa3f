using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Agent;

/// <summary>
/// The scenario that describes a member. It is read anew for each auction, since forecasts change from day to day.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="member">Which of its members; by default the only one, or else the one named as at the exchange.</param>
/// <param name="note">Takes warnings.</param>
public sealed class PrivateFile(string path, string? member, Action<string> note)
{
    /// <summary>Finds mistakes now, and not when an auction opens. The file must do for its own day or for tomorrow.</summary>
    /// <returns>The member, unless only the exchange can tell which it is.</returns>
    public IDevice? Check()
    {
        var days = ScenarioFile.Open(path);
        var scenario = FirstThatBuilds(() => days(null), () => days(LocalDate.FromDateTime(DateTime.Today).PlusDays(1)));
        if (member is not null)
        {
            return Pick(scenario, member).Device;
        }

        return scenario.Members is [var only] ? only.Device : null;
    }

    public IDevice Build(Terms terms)
    {
        var delivery = terms.Delivery;
        var scenario = Read(delivery, delivery.SlotMinutes);
        var chosen = Pick(scenario, member ?? (scenario.Members is [var only] ? only.Name : terms.Name));
        if (chosen.Device is not Household)
        {
            // The paper's devices are stated slot by slot, and mean something else in other slots.
            scenario = Read(delivery, slotMinutes: null);
            chosen = Pick(scenario, chosen.Name);
        }

        foreach (var warning in scenario.Warnings.Where(warning => warning.Member is null || warning.Member == chosen.Name))
        {
            note($"warning: {warning}");
        }

        if (chosen.Device is not Household { Terms: var home })
        {
            return scenario.Products.Select(each => each.Name).SequenceEqual(delivery.Products.Select(each => each.Name))
                ? chosen.Device
                : throw new InputException(
                    $"{path}: its products are not the {delivery.Products.Length} that the exchange trades.");
        }

        var begins = scenario.Day?.Start.ToDateTimeOffset() ?? delivery.Products[0].Start;
        return home.Slots == delivery.Slots && Math.Round(home.SlotHours * 60) == delivery.SlotMinutes
            && begins == delivery.Products[0].Start
            ? DeviceOptimiser.OnTerms(home, terms)
            : throw new InputException(
                $"{path}: its day is not the exchange's. Give it 'timeZone: {delivery.TimeZone}', and no number of 'slots'.");
    }

    private Scenario Read(Delivery delivery, int? slotMinutes)
    {
        var days = ScenarioFile.Open(path, slotMinutes);
        return FirstThatBuilds(
            () => days(LocalDate.FromDateOnly(delivery.Day)), () => days(null) is { Day: null } undated ? undated : null);
    }

    private static Scenario FirstThatBuilds(Func<Scenario> first, Func<Scenario?> second)
    {
        try
        {
            return first();
        }
        catch (InputException error)
        {
            try
            {
                return second() ?? throw new InputException();
            }
            catch (InputException)
            {
                throw new InputException(error.Problems);
            }
        }
    }

    private Prosumer Pick(Scenario scenario, string name) =>
        scenario.Members.FirstOrDefault(each => each.Name == name)
        ?? throw new InputException($"{path}: it has no member named {Spelling.Quote(name)}. Pick one with --member.");
}
