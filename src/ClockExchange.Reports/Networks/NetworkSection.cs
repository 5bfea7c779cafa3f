using ClockExchange.Network;
using ClockExchange.Reports.Charts;
using ClockExchange.Reports.Page;
using ClockExchange.Studies.Networks;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports.Networks;

/// <summary>The report's part on the network: the feeder, each limit over the day, and who gives way.</summary>
/// <param name="network">One day's result.</param>
/// <param name="time">The axis of that day.</param>
/// <param name="currency">That of its prices, if it is known.</param>
internal sealed class NetworkSection(NetworkResult network, Axis time, string? currency)
{
    /// <summary>Transformers and groups get a chart each, up to this many of the most loaded.</summary>
    private const int MostCharts = 12;
    private const int MostMembers = 300;

    private readonly double[] starts = [.. Enumerable.Range(0, network.Terms.Slots).Select(slot => (double)slot)];

    public void Write(Html html, string title)
    {
        html.Text("h2", title);
        html.Text(
            "p",
            "Without the market, each member runs its own best plan. With it, each runs its award. "
                + (network.Terms.Feeder is null ? "" : "The model is balanced, so a single phase can be worse than shown."),
            "note");
        if (network.Terms.Feeder is { } feeder && network.Awarded.Gauges.Length <= FeederDrawing.MostGauges)
        {
            html.Within("div", () =>
            {
                html.Picture(FeederDrawing.Draw("The feeder at its worst, without the market", feeder, network.Alone));
                html.Picture(FeederDrawing.Draw("The feeder at its worst, with the market", feeder, network.Awarded));
            }, "pair");
        }

        html.Charts([.. Limits(), .. Prices()]);
        GivingWay(html);
    }

    private IEnumerable<Chart> Limits()
    {
        var gauges = network.Awarded.Gauges;
        int[] Of(params GaugeKind[] kinds) => [.. Enumerable.Range(0, gauges.Length).Where(g => kinds.Contains(gauges[g].Kind))];
        double Peak(int gauge) =>
            Over(network.Awarded, [gauge], Enumerable.Max).Concat(Over(network.Alone, [gauge], Enumerable.Max)).Max();

        foreach (var gauge in Of(GaugeKind.Transformer, GaugeKind.Group).OrderByDescending(Peak).Take(MostCharts))
        {
            yield return Limit($"Loading of {gauges[gauge].Label}", [gauge], Enumerable.Max, network.Terms.MostLoading);
        }

        if (Of(GaugeKind.Line) is [_, ..] lines)
        {
            yield return Limit("Loading of the most loaded line", lines, Enumerable.Max, network.Terms.MostLoading);
        }

        if (Of(GaugeKind.Voltage) is [_, ..] buses)
        {
            yield return Limit("The lowest voltage", buses, Enumerable.Min, network.Terms.LeastVoltage);
            yield return Limit("The highest voltage", buses, Enumerable.Max, network.Terms.MostVoltage);
        }
    }

    private Chart Limit(string title, int[] gauges, Func<IEnumerable<double>, double> extreme, double limit)
    {
        var isVoltage = network.Awarded.Gauges[gauges[0]].Kind == GaugeKind.Voltage;
        Plot Steps(string name, IEnumerable<double> values) =>
            new(name, PlotStyle.Steps, starts, [.. values.Select(value => isVoltage ? value : 100 * value)]);
        return new(title, time, new(isVoltage ? "Per unit" : "% of the rating"),
        [
            Steps("With the market", Over(network.Awarded, gauges, extreme)),
            Steps("Without", Over(network.Alone, gauges, extreme)),
            Steps("Limit", starts.Select(_ => limit)),
        ]);
    }

    private static IEnumerable<double> Over(NetworkState state, int[] gauges, Func<IEnumerable<double>, double> extreme) =>
        Enumerable.Range(0, state.Slots).Select(slot => extreme(gauges.Select(gauge => state.At(slot, gauge).Value)));

    private IEnumerable<Chart> Prices()
    {
        var prices = network.Members.Select(member => member.Result.Award.Network?.Prices ?? []).ToList();
        if (prices.Exists(each => each.Any(price => price != 0)))
        {
            yield return new("The network's prices among the members", time, new($"{currency ?? "Price"} per kWh"),
            [
                new("Highest", PlotStyle.Steps, starts, [.. starts.Select((_, slot) => prices.Max(each => each[slot]))]),
                new("Lowest", PlotStyle.Steps, starts, [.. starts.Select((_, slot) => prices.Min(each => each[slot]))]),
            ]);
        }
    }

    private void GivingWay(Html html)
    {
        var giving = network.Members.Where(member => member.GivenWay > 0).OrderByDescending(member => member.GivenWay).ToList();
        if (giving.Count == 0)
        {
            return;
        }

        html.Text(
            "p",
            "The plans alone overload the network, and these members give way. The network's prices pay for that on balance, "
                + "unless the amount is negative. The last column is all that a member gains or loses against its plan alone.",
            "note");
        html.Table(
            [("Member", null), ("kWh given up", null), ("Paid by the network", null), ("Gain", "sum")],
            giving.Take(MostMembers).Select(member => (string[])
            [
                member.Name, Number(member.GivenWay, 1),
                Number(member.Result.Award.Network is { } award ? award.Refund - award.Charge : 0), Number(-member.Loss),
            ]));
        html.More(giving.Count, MostMembers, "result.json has them all");
    }
}
