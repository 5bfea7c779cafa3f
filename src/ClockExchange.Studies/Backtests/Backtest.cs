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
    private readonly List<BacktestDay> days = [];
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

    /// <summary>The time spent in the auctions on forecasts.</summary>
    internal TimeSpan AuctionTime { get; private set; }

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

        var steps = (NodaTime.Period.DaysBetween(first.Day!.Date, last) + 1) * (settings.WithHindsight ? 2 : 1);
        var done = 0;
        void DayDone() => progress?.Invoke((double)Interlocked.Increment(ref done) / steps);

        var backtest = new Backtest(first, settings);
        double[] hindsight = [];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        void RunHindsight() =>
            hindsight = settings.WithHindsight ? HindsightRun.Costs(file, first, last, settings, DayDone, stop.Token) : [];

        // Most of an auction runs on one core, so hindsight runs beside the rest.
        var beside = settings.Threads > 1 ? Task.Factory.StartNew(RunHindsight, TaskCreationOptions.LongRunning) : null;
        try
        {
            backtest.RunDays(file, first, last, DayDone, cancellation);
        }
        catch
        {
            stop.Cancel();
            beside?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
            throw;
        }

        if (beside is null)
        {
            RunHindsight();
        }

        beside?.GetAwaiter().GetResult();
        foreach (var (d, cost) in hindsight.Index())
        {
            backtest.days[d] = backtest.days[d] with { Costs = backtest.days[d].Costs with { Hindsight = cost } };
        }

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

    private static double[] Sum(IEnumerable<Readings> readings, int slots, Func<Readings, double[]?> volumes)
    {
        var sum = new double[slots];
        foreach (var member in readings.OrderBy(each => each.Name, StringComparer.Ordinal).Select(volumes).OfType<double[]>())
        {
            Vectors.AddScaled(sum, 1, member);
        }

        return sum;
    }

    private void RunDays(CommunityFile file, Scenario first, LocalDate last, Action dayDone, CancellationToken cancellation)
    {
        var withinNetwork = first.Network is not null && Settings.KeepsLimits;
        var market = new MarketRun(file, Settings, first.Day!, last, withinNetwork);
        var blind = withinNetwork ? new MarketRun(file, Settings, first.Day!, last, withinNetwork: false) : null;
        var unaided = new UnaidedRun(file, Settings, last);
        for (var day = first.Day!; day.Date <= last; day = day.Next)
        {
            var traded = market.Run(day, cancellation);
            Add(day, traded, unaided.Run(traded.Expected, cancellation), blind?.Run(day, cancellation));
            dayDone();
        }

        var sharingBooks = unaided.Sharing;
        for (var d = 0; d < days.Count; d++)
        {
            var costs = new BacktestCosts(books.Days[d].Total, unaided.Alone.Days[d].AtTariff, sharingBooks.Days[d].Total);
            days[d] = days[d] with { Costs = costs };
        }

        var accounts = books.Close();
        var alone = unaided.Alone.Close();
        var sharing = sharingBooks.Close();
        Members = [.. names.Keys.Select(name => new BacktestMember(name, accounts[name], alone[name], sharing[name]))];
        AuctionTime = market.AuctionTime;
    }

    private void Add(DeliveryDay day, MarketDay market, Readings[] alone, MarketDay? blind)
    {
        var (expected, outcome, readings, notes) = market;
        var billed = books.Bill(expected, readings, outcome);
        books.Add(billed);
        var energy = ProductIndex.Of(expected.Products).EnergyRange;
        Array.ForEach(readings, member => names.TryAdd(member.Name, true));
        warnings.Add(day.Date, notes);
        days.Add(new(day)
        {
            Prices = outcome?.Prices ?? [],
            SharedPrices = billed.Prices,
            Bands = [.. expected.Products[energy].Select(product => product.Band)],
            Rounds = outcome?.Rounds.Length ?? 0,
            Shared = billed.Sum.SharedBought,
            Awarded = Sum(readings, day.Slots, member => member.Award?.Package.AsSpan()[energy].ToArray()),
            Metered = Sum(readings, day.Slots, member => member.Day.Meter),
            MeteredAlone = Sum(alone, day.Slots, member => member.Day.Meter),
            Meters = Readings.Meters(Settings.KeepsMeters ? readings : []),
            Overloads = market.Network?.Read(Readings.Meters(alone)).Overview is { } unaided
                ? new(unaided, (blind ?? market).Overview!, blind is null ? null : market.Overview)
                : null,
        });
    }
}
