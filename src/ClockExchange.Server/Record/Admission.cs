using ClockExchange.Server.Networks;

namespace ClockExchange.Server.Record;

/// <summary>
/// Decides whether what a member sends may go on record. Each check returns null for something new, returns the first receipt
/// for an exact repeat, whenever that comes, and throws the reason for anything else.
/// </summary>
internal static class Admission
{
    public static Receipt? Check(Ledger ledger, Guid member, Registration sent)
    {
        var seat = ledger.SeatOf(member);
        if (seat.MeterOnly is not null && ledger.Standing.Status != Phase.Registering
            && (seat.Bidder is null || ledger.Represented.Contains(seat)))
        {
            throw new RefusalException(
                Refusal.Late,
                "Registration has closed without waiting for you, since you are enrolled with only a meter. To bid yourself, "
                    + "ask the operator to set meterOnly to false.");
        }

        if (seat.Registration is { Content: var first } accepted)
        {
            return Same(first.Least, sent.Least) && Same(first.Most, sent.Most) && Same(first.PlanAlone, sent.PlanAlone)
                && first with { Least = sent.Least, Most = sent.Most, PlanAlone = sent.PlanAlone } == sent
                ? accepted.Receipt
                : throw new RefusalException(Refusal.Conflict, "Another registration is on record, and stands.");
        }

        if (ledger.Standing.Status != Phase.Registering)
        {
            throw new RefusalException(Refusal.Late, "Registration for this auction has closed.");
        }

        Require.Numbers("least", sent.Least, ledger.Products.Length);
        Require.Numbers("most", sent.Most, ledger.Products.Length);
        var crossed = Enumerable.Range(0, sent.Least.Length).FirstOrDefault(j => sent.Least[j] > sent.Most[j], -1);
        Require.That(crossed < 0, $"least[{crossed}] is above most[{crossed}].");
        Require.Between("planAloneGap", sent.PlanAloneGap, 0, ServerLimits.Magnitude);
        if (sent.PlanAlone is { } plan)
        {
            RequireWithin(ledger, ledger.LimitsOf(sent), "planAlone", plan);
        }

        return null;
    }

    public static Receipt? Check(Ledger ledger, Guid member, int round, Answer sent)
    {
        var seat = ledger.SeatOf(member);
        if (seat.Answers.TryGetValue(round, out var accepted))
        {
            return Same(accepted.Content.Package, sent.Package) && accepted.Content.Gap == sent.Gap
                && Same(accepted.Content.Meter, sent.Meter)
                ? accepted.Receipt
                : throw new RefusalException(Refusal.Conflict, $"Another answer to round {round} is on record, and stands.");
        }

        var bidder = seat.Bidder
            ?? throw new RefusalException(Refusal.NotRegistered, "Only a member that has registered can answer.");
        if (round < 1 || round > ledger.Rounds.Count)
        {
            throw new RefusalException(Refusal.NotOpen, $"Round {round} has not been announced.");
        }

        if (round <= ledger.Closings.Count || ledger.Standing.Status != Phase.Bidding)
        {
            throw new RefusalException(Refusal.Late, $"Round {round} has closed.");
        }

        RequireWithin(ledger, bidder.Limits, "package", sent.Package);
        Require.Between("gap", sent.Gap, 0, ServerLimits.Magnitude);
        Require.That(seat.StatesMeter == sent.Meter is not null, "meter must be given exactly if the query has networkPrices.");
        if (sent.Meter is { } meter)
        {
            RequireFlow(ledger.FlowLimits(bidder.Limits), meter);
        }

        return null;
    }

    private static void RequireFlow(VolumeLimits limits, double[] meter)
    {
        Require.Numbers("meter", meter, limits.Least.Length);
        if (limits.FirstBreach(meter) is >= 0 and var slot)
        {
            throw new RefusalException(
                Refusal.OutOfLimits,
                Invariant($"meter[{slot}] is {meter[slot]}, outside the limits of {limits.Least[slot]} to {limits.Most[slot]} for energy."));
        }
    }

    private static void RequireWithin(Ledger ledger, VolumeLimits limits, string field, double[] package)
    {
        Require.Numbers(field, package, ledger.Products.Length);
        if (limits.FirstBreach(package) is >= 0 and var j)
        {
            var (name, least, most) = (ledger.Products[j].Name, limits.Least[j], limits.Most[j]);
            var market = ledger.Opened.Procedure.PowerLimit is { } power ? Invariant($" The market allows {power} kW.") : "";
            throw new RefusalException(
                Refusal.OutOfLimits,
                Invariant($"{field}[{j}] is {package[j]}, outside the limits of {least} to {most} for {name}.{market}"));
        }
    }

    private static bool Same(double[]? first, double[]? second) =>
        first is null || second is null ? first == second : first.AsSpan().SequenceEqual(second);
}
