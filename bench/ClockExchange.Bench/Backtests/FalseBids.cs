using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Homes;
using ClockExchange.Studies.Backtests;

namespace ClockExchange.Bench.Backtests;

/// <summary>Bids a multiple of what it wants, plus a fixed offset, and runs its devices by what the award stands for.</summary>
/// <param name="factor">The multiple, above 0.</param>
/// <param name="offsetOf">The kWh that it adds in each slot.</param>
internal sealed class Distorting(double factor, Func<Household, double[]> offsetOf) : BiddingStrategy
{
    public static Distorting Scaled(double factor) => new(factor, home => new double[home.Terms.Slots]);

    public static Distorting Plus(double kilowatts) =>
        new(1, home => [.. Enumerable.Repeat(kilowatts * home.Terms.SlotHours, home.Terms.Slots)]);

    /// <summary>States its load and sun as if they came so many hours later.</summary>
    public static Distorting Later(double hours) => new(1, home =>
    {
        var net = new double[home.Terms.Slots];
        foreach (var schedule in home.PlanAlone().Devices.Where(each => each.Device is Load or Generator))
        {
            Vectors.AddScaled(net, 1, schedule.Flows);
        }

        var delay = (int)(hours / home.Terms.SlotHours);
        return [.. net.Select((volume, h) => net[(h - delay + net.Length) % net.Length] - volume)];
    });

    public override IBidder Bid(Prosumer member, Household home) => new Bidder(member, factor, offsetOf(home));

    public override HouseholdPlan Plan(Household home, Award? award, Outcome? outcome)
    {
        try
        {
            return home.Schedule([.. award!.Package.Zip(offsetOf(home), (volume, offset) => (volume - offset) / factor)]);
        }
        catch (NoScheduleException)
        {
            return Absent.BestAt(home, outcome!);
        }
    }

    private sealed class Bidder(Prosumer honest, double factor, double[] offset) : IBidder
    {
        public string Name => honest.Name;

        public VolumeLimits Limits => field ??= new(Distort(honest.Limits.Least.AsSpan()), Distort(honest.Limits.Most.AsSpan()));

        public bool AcceptsMixes => honest.AcceptsMixes;

        public PlanAlone Alone => new(Distort(honest.Alone!.Package.AsSpan()), honest.Alone.Tariff.AsSpan());

        public bool CaresOnlyForCost => honest.CaresOnlyForCost;

        public bool AnswersSteps => honest.AnswersSteps;

        public double Answer(Quote quote, Span<double> package)
        {
            var meant = quote.IsStepped
                ? new([.. quote.Target.Zip(offset, (target, added) => (target - added) / factor)], quote.Below, quote.Above)
                : quote;
            var gap = honest.Answer(meant, package);
            Distort(package).CopyTo(package);
            return factor * gap;
        }

        public void Answer(ReadOnlySpan<double> prices, Span<double> package)
        {
            honest.Answer(prices, package);
            Distort(package).CopyTo(package);
        }

        private double[] Distort(ReadOnlySpan<double> volumes) =>
            [.. volumes.ToArray().Zip(offset, (volume, added) => (factor * volume) + added)];
    }
}

/// <summary>Stays away, and then runs its devices as is best at the published prices.</summary>
internal sealed class Absent : BiddingStrategy
{
    public static HouseholdPlan BestAt(Household home, Outcome outcome)
    {
        var package = new double[outcome.Prices.Length];
        home.Answer(outcome.Prices.AsSpan(), package);
        return home.Schedule(package);
    }

    public override IBidder? Bid(Prosumer member, Household home) => null;

    public override HouseholdPlan Plan(Household home, Award? award, Outcome? outcome) => BestAt(home, outcome!);
}

/// <summary>Answers honestly, but registers as its plan alone the least that it could ever take.</summary>
internal sealed class FalsePlanAlone : BiddingStrategy
{
    public override IBidder Bid(Prosumer member, Household home) => new Bidder(member);

    public override HouseholdPlan Plan(Household home, Award? award, Outcome? outcome)
    {
        try
        {
            return home.Schedule(award!.Package.AsSpan());
        }
        catch (NoScheduleException)
        {
            return Absent.BestAt(home, outcome!);
        }
    }

    private sealed class Bidder(Prosumer honest) : IBidder
    {
        public string Name => honest.Name;

        public VolumeLimits Limits => honest.Limits;

        public bool AcceptsMixes => honest.AcceptsMixes;

        public PlanAlone Alone => new(honest.Limits.Least.AsSpan(), honest.Alone!.Tariff.AsSpan());

        public bool AnswersSteps => honest.AnswersSteps;

        public double Answer(Quote quote, Span<double> package) => honest.Answer(quote, package);

        public void Answer(ReadOnlySpan<double> prices, Span<double> package) => honest.Answer(prices, package);
    }
}
