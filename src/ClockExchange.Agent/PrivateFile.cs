using ClockExchange.Billing;
using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Protocol;
using ClockExchange.Scenarios;
using ClockExchange.Scenarios.Homes;
using ClockExchange.Series;
using NodaTime;

namespace ClockExchange.Agent;

/// <summary>
/// The scenario that describes a member. It is read anew for each auction, since its series grow from day to day.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="member">Which of its members; by default the only one, or else the one named as at the exchange.</param>
public sealed class PrivateFile(string path, string? member)
{
    /// <summary>Finds mistakes now, and not when an auction opens. The file must do for its own day or for tomorrow.</summary>
    /// <returns>The member, unless only the exchange can tell which it is.</returns>
    internal IDevice? Check()
    {
        var tomorrow = LocalDate.FromDateTime(DateTime.Today).PlusDays(1);
        var file = CommunityFile.Open(path);
        var scenario = file is null
            ? ScenarioFile.Load(path)
            : FirstThatBuilds(() => file.Real(null), () => file.Real(tomorrow), () => file.Expected(tomorrow));
        if (member is not null)
        {
            return Pick(scenario, member).Device;
        }

        return scenario.Members is [var only] ? only.Device : null;
    }

    /// <param name="terms">The auction.</param>
    /// <param name="statesOf">Given the household as the file has it, says what devices start the day with instead.</param>
    /// <param name="warn">Takes warnings.</param>
    internal IDevice Build(Terms terms, Func<HouseholdTerms, Dictionary<string, double>> statesOf, Action<string> warn)
    {
        var delivery = terms.Delivery;
        var file = CommunityFile.Open(path, delivery.SlotMinutes);
        var scenario = Read(file, terms, carried: null);
        var name = Pick(scenario, member ?? (scenario.Members is [var only] ? only.Name : terms.Name)).Name;
        if (Pick(scenario, name).Device is Household stated)
        {
            scenario = Read(file, terms, Carry(name, statesOf(stated.Terms)), ScenarioFile.NoLastDay);
        }
        else
        {
            // The paper's devices are stated slot by slot, and mean something else in other slots.
            scenario = Read(CommunityFile.Open(path), terms, carried: null);
        }

        foreach (var warning in scenario.Warnings.Where(warning => warning.Member is null || warning.Member == name))
        {
            warn($"warning: {warning}");
        }

        var device = Pick(scenario, name).Device;
        if (device is Household home)
        {
            return OnTerms(home.Terms, scenario, terms);
        }

        return scenario.Products.Select(each => each.Name).SequenceEqual(delivery.Products.Select(each => each.Name))
            ? device
            : throw new InputException($"{path}: its products are not the {delivery.Products.Length} that the exchange trades.");
    }

    private static CarriedStates Carry(string name, Dictionary<string, double> states)
    {
        var carried = new CarriedStates();
        foreach (var (device, state) in states)
        {
            carried[(name, device)] = state;
        }

        return carried;
    }

    /// <summary>If none builds, the problems are those of the first.</summary>
    private static Scenario FirstThatBuilds(params Func<Scenario?>[] ways)
    {
        InputException? first = null;
        foreach (var way in ways)
        {
            try
            {
                if (way() is { } scenario)
                {
                    return scenario;
                }
            }
            catch (InputException error)
            {
                first ??= error;
            }
        }

        throw first!;
    }

    /// <summary>
    /// Where errors are shared, a member bids as in a backtest: from forecasts. Under tariff, what the file holds for the day is
    /// taken to be the member's own forecast.
    /// </summary>
    private Scenario Read(CommunityFile? file, Terms terms, CarriedStates? carried, LocalDate? last = null)
    {
        if (file is null)
        {
            return ScenarioFile.Load(path);
        }

        var day = LocalDate.FromDateOnly(terms.Delivery.Day);
        Scenario Expected() => file.Expected(day, carried, last);
        Scenario? Undated() => file.Real(null, carried) is { Day: null } undated ? undated : null;
        return terms.Settlement == SettlementRule.Tariff
            ? FirstThatBuilds(() => file.Real(day, carried, last), Undated, Expected)
            : FirstThatBuilds(Expected, Undated);
    }

    private Household OnTerms(HouseholdTerms home, Scenario scenario, Terms terms)
    {
        var delivery = terms.Delivery;
        var begins = scenario.Day?.Start.ToDateTimeOffset() ?? delivery.Products[0].Start;
        var hasSameSlots = home.Slots == delivery.Slots && Math.Round(home.SlotHours * 60) == delivery.SlotMinutes;
        if (!hasSameSlots || begins != delivery.Products[0].Start)
        {
            throw new InputException(
                $"{path}: its day is not the exchange's. Give it 'timeZone: {delivery.TimeZone}', and no number of 'slots'.");
        }

        return home.LacksForecast
            ? throw new InputException(Invariant($"{path}: a profile has no past weeks to forecast {delivery.Day:O} from, ")
                + "so the agent bids nothing. Add its history to the profile's file, or give the device a 'forecast'.")
            : DeviceOptimiser.OnTerms(home, terms);
    }

    private Prosumer Pick(Scenario scenario, string name) =>
        scenario.Members.FirstOrDefault(each => each.Name == name)
        ?? throw new InputException($"{path}: it has no member named {Spelling.Quote(name)}. Pick one with --member.");
}
