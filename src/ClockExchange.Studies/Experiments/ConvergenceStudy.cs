using System.Diagnostics;
using ClockExchange.Scenarios;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Studies.Experiments;

/// <summary>Figure 4: the imbalance of each round under every price rule, and what the last round leaves.</summary>
internal sealed class ConvergenceStudy : Study
{
    private const double Near = 0.02;

    private static readonly Measure Reached =
        new("Rounds to an imbalance index of 2%, or all", "rounds", "Size", Display.TableOnly);
    private static readonly Measure Awarded = new("Imbalance index of the awards", Measure.Share, "Size", Display.TableOnly);
    private static readonly Measure Loss = new("Welfare below the dual", Measure.Share, "Size", Display.TableOnly);
    private static readonly Measure Time = new("Time a round, on one core", "ms", "Size", Display.Timing);

    public override string Name => "convergence";

    public override string Title => "Imbalance by round";

    protected override (int Slots, int Members)[] Sizes => [(24, 120), (6, 40)];

    protected override IEnumerable<Observation> Observe(Scenario market, StudySettings settings, CancellationToken cancellation)
    {
        var size = SizeOf(market);
        var imbalance = new Measure($"Imbalance index, {size}", Measure.Share, "Round", Display.LogarithmicLines);
        var dual = LagrangeDual.Minimise(new(market, Balance.External, threads: 1), new(double.PositiveInfinity, cancellation))
            .Answers.Dual;
        foreach (var rule in settings.Rules)
        {
            var started = Stopwatch.GetTimestamp();
            var clearing = settings.Clear(market, rule, cancellation);
            var (spent, rounds) = (Stopwatch.GetElapsedTime(started), clearing.Outcome.Rounds);
            foreach (var round in rounds)
            {
                yield return imbalance.Of(rule, round.Number, round.ImbalanceIndex);
            }

            yield return Reached.Of(
                rule, size, rounds.FirstOrDefault(round => round.ImbalanceIndex <= Near)?.Number ?? settings.Rounds);
            yield return Awarded.Of(rule, size, clearing.Outcome.ImbalanceIndex);
            yield return Loss.Of(rule, size, Ratio.Of(dual - clearing.Welfare, dual));
            yield return Time.Of(rule, size, spent.TotalMilliseconds / rounds.Length);
        }
    }
}
