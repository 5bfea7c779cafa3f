using System.Diagnostics.Metrics;
using System.Text.Json;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Hosting;

/// <summary>The server's own instruments. No tag names a market or a member, so the number of series stays small.</summary>
public sealed class ExchangeMetrics
{
    public const string MeterName = "ClockExchange";

    private readonly Counter<long> answers;
    private readonly Counter<long> rounds;
    private readonly Counter<long> auctions;
    private readonly Counter<long> refusals;
    private readonly Counter<long> failures;
    private readonly Histogram<double> commits;
    private readonly Histogram<double> pricing;

    public ExchangeMetrics(IMeterFactory meters)
    {
        var meter = meters.Create(MeterName);
        var seconds =
            new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30] };
        answers = meter.CreateCounter<long>("clockx.answers", "{answer}", "Answers written to disk.");
        rounds = meter.CreateCounter<long>("clockx.rounds", "{round}", "Rounds closed.");
        auctions = meter.CreateCounter<long>("clockx.auctions", "{auction}", "Auctions ended, by status.");
        refusals = meter.CreateCounter<long>("clockx.refusals", "{request}", "Requests refused, by code.");
        failures = meter.CreateCounter<long>("clockx.owner.failures", "{failure}", "Owners that lost an auction to a failure.");
        commits = meter.CreateHistogram("clockx.commit.duration", "s", "The time of one write to a record.", null, seconds);
        pricing = meter.CreateHistogram(
            "clockx.pricing.duration", "s", "The time to find the next prices or the awards.", null, seconds);
    }

    public void Committed(Entry[] entries, TimeSpan time)
    {
        commits.Record(time.TotalSeconds);
        answers.Add(entries.OfType<Answered>().Sum(entry => entry.Answers.Length));
        rounds.Add(entries.OfType<Closed>().Count());
        if (entries[^1] is Settled or Cancelled)
        {
            Ended(entries[^1] is Settled ? Phase.Settled : Phase.Cancelled);
        }
    }

    public void Ended(Phase status) => auctions.Add(1, Tag("status", status));

    public void Refused(Refusal code) => refusals.Add(1, Tag("code", code));

    public void Priced(TimeSpan time) => pricing.Record(time.TotalSeconds);

    public void OwnerFailed() => failures.Add(1);

    private static KeyValuePair<string, object?> Tag(string name, Enum value) =>
        new(name, JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));
}
