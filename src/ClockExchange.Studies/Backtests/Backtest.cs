using ClockExchange.Network;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Scenarios;
using ClockExchange.Series;
using ClockExchange.Studies.Days;
using NodaTime;

namespace ClockExchange.Studies.Backtests;

/// <summary>
/// Days as they would have gone: bids from what was known, devices on the real day, and bills from the meters. Beside them run
/// the same homes with no community, with plain sharing, and with hindsight.
/// </summary>
public sealed class Backtest
{
    /// <summary>A day with an auction is about this many times the work of one without.</summary>
    private const int AuctionWork = 6;

    private readonly List<BacktestDay> days = [];
    private readonly List<NetworkOverview?> overviews = [];
    private readonly OrderedDictionary<string, bool> names = [];
    private readonly WarningLog warnings = new();
    private readonly Books books;

    private Backtest(Scenario first, BacktestSettings settings)
    {
        Name = first.Name;
        Currency = first.Currency;
        Settings = settings;
        books = new(settings.Settlement, settings.Price);
    }

    public string Name { get; }

    public string? Currency { get; }

    public BacktestSettings Settings { get; }

    public IReadOnlyList<BacktestDay> Days => days;

    /// <summary>In the order of the file.</summary>
    public ImmutableArray<BacktestMember> Members { get; private set; }

    public BacktestCosts Costs => new(
        days.Sum(day => day.Costs.Auction),
        days.Sum(day => day.Costs.Alone),
        days.Sum(day => day.Costs.Sharing),
        Settings.WithHindsight ? days.Sum(day => day.Costs.Hindsight) : null);

    public string[] Warnings => warnings.Lines();

    internal BacktestTimes Times { get; private set; } = new();

    /// <summary>Runs every day from the first to the last.</summary>
    /// <param name="file">The community.</param>
    /// <param name="first">Its real first day.</param>
    /// <param name="until">The last day, or null for the first alone.</param>
    /// <param name="settings">How the exchange is run.</param>
    /// <param name="progress">Takes the share of the work that is done, from any thread.</param>
    /// <param name="cancellation">Interrupts it.</param>
    /// <exception cref="InputException">The community does not suit a backtest, or a day cannot be built.</exception>
    public static Backtest Run(
        CommunityFile file, Scenario first, LocalDate? until, BacktestSettings settings, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        Check(file, first);
        var last = until ?? first.Day!.Date;

        // Files that end too early are the usual fault, and should not show only after a year's work.
        file.RealHomes(last, carried: null);

        var withinNetwork = first.Network is not null && settings.KeepsLimits;
        DeliveryDay[] dates = [.. Dates(first.Day!, last)];
        var work = dates.Length * (1 + (AuctionWork * (1 + (settings.WithHindsight ? 1 : 0) + (withinNetwork ? 1 : 0))));
        var done = 0;
        void Did(int some) => progress?.Invoke((double)Interlocked.Add(ref done, some) / work);

        var backtest = new Backtest(first, settings);
        var unaided = new UnaidedRun(file.ForAnotherThread(), settings, last);
        UnaidedDay[] alone = [];
        double[]? hindsight = null;
        NetworkOverview[]? blind = null;
        List<Action<CancellationToken>> runs = [stop => backtest.Trade(file, dates, withinNetwork, () => Did(AuctionWork), stop)];
        if (settings.WithHindsight)
        {
            runs.Add(stop => hindsight = HindsightRun.Costs(file, first, last, settings, () => Did(AuctionWork), stop));
        }

        if (withinNetwork)
        {
            var market = new MarketRun(file.ForAnotherThread(), settings, first.Day!, last, withinNetwork: false);
            runs.Add(stop => blind = Each(dates, day => market.Run(day, stop).Overview!, () => Did(AuctionWork)));
        }

        runs.Add(stop => alone = Each(dates, day => unaided.Run(day, stop), () => Did(1)));
        SideBySide.Run(runs, settings.Threads, cancellation);
        backtest.Compare(unaided, alone, hindsight, blind);
        return backtest;
    }

    private static void Check(CommunityFile file, Scenario first)
    {
        if (first.Day is null)
        {
            throw new InputException($"{file.Path}: a backtest needs 'start' and 'timeZone', but its slots have no date.");
        }

        if (first.Members.FirstOrDefault(member => member.Device is not Household) is { } other)
        {
            throw new InputException($"{file.Path}: a backtest bills from meters, so every member must be a household with "
                + $"'devices', but {Spelling.Quote(other.Name)} is a prosumer of the paper.");
        }

        if (first.Members.Any(member => member.Name == Hedge.MemberName))
        {
            throw new InputException($"{file.Path}: the name '{Hedge.MemberName}' is kept for the operator. Rename that member.");
        }
    }

    private static IEnumerable<DeliveryDay> Dates(DeliveryDay first, LocalDate last)
    {
        for (var day = first; day.Date <= last; day = day.Next)
        {
            yield return day;
        }
    }

    private static T[] Each<T>(DeliveryDay[] dates, Func<DeliveryDay, T> run, Action dayDone) => Array.ConvertAll(dates, day =>
    {
        var result = run(day);
        dayDone();
        return result;
    });

    private void Trade(CommunityFile file, DeliveryDay[] dates, bool withinNetwork, Action dayDone, CancellationToken cancellation)
    {
        var started = BacktestTimes.Now;
        var market = new MarketRun(file, Settings, dates[0], dates[^1].Date, withinNetwork);
        days.AddRange(Each(dates, day => Book(day, market.Run(day, cancellation)), dayDone));
        Times = market.Times;
        Times.Exchange = BacktestTimes.Now - started;
    }

    private BacktestDay Book(DeliveryDay day, DeliveredDay market)
    {
        var (expected, outcome, readings, notes) = market;
        var billed = books.Bill(day, readings, outcome);
        books.Add(billed);
        var energy = ProductIndex.Of(expected.Products).EnergyRange;
        Array.ForEach(readings, member => names.TryAdd(member.Name, true));
        warnings.Add(day.Date, notes);
        overviews.Add(market.Overview);
        return new(day)
        {
            Prices = outcome?.Prices ?? [],
            SharedPrices = billed.Prices,
            Bands = [.. expected.Products[energy].Select(product => product.Band)],
            Rounds = outcome?.Rounds.Length ?? 0,
            Shared = billed.Sum.SharedBought,
            Awarded = Readings.Sum(readings, member => member.Award?.Package.AsSpan()[energy].ToArray()),
            Metered = Readings.Sum(readings, member => member.Day.Meter),
            Meters = Readings.Meters(Settings.KeepsMeters ? readings : []),
        };
    }

    /// <summary>Sets the rivals beside the days with the exchange.</summary>
    private void Compare(UnaidedRun unaided, UnaidedDay[] alone, double[]? hindsight, NetworkOverview[]? blind)
    {
        var sharing = unaided.Sharing;
        for (var d = 0; d < days.Count; d++)
        {
            days[d] = days[d] with
            {
                Costs = new(books.Days[d].Total, unaided.Alone.Days[d].AtTariff, sharing.Days[d].Total, hindsight?[d]),
                MeteredAlone = alone[d].Metered,
                Overloads = alone[d].Overview is { } overview
                    ? new(overview, blind?[d] ?? overviews[d]!, blind is null ? null : overviews[d])
                    : null,
            };
        }

        var (accounts, accountsAlone, accountsSharing) = (books.Close(), unaided.Alone.Close(), sharing.Close());
        Members = [.. names.Keys.Select(name => new BacktestMember(name, accounts[name], accountsAlone[name], accountsSharing[name]))];
    }
}
