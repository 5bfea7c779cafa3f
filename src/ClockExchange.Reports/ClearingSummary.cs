using ClockExchange.Studies;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports;

/// <summary>A clearing as a person reads it in a terminal.</summary>
public static class ClearingSummary
{
    public static void Write(TextWriter writer, Clearing clearing)
    {
        var (scenario, outcome) = (clearing.Scenario, clearing.Outcome);
        writer.WriteLine($"{Escape(scenario.Name)}: {Count(scenario.Members.Length, "member")}, "
            + $"{Count(scenario.Products.Length, "product")}, rule {clearing.Rule}");
        writer.WriteLine();
        Table(writer, scenario.Products
            .Select((product, j) => (string[])
                [product.Name, Number(outcome.Prices[j], 4), Number(outcome.ExternalPackage[j]), Number(outcome.UnitFees[j], 4)])
            .Prepend(["Product", "Price", "From grid", "Unit fee"]));
        writer.WriteLine();
        Table(
            writer,
            [
                ["Rounds", Rounds(outcome)],
                ["Imbalance index", Percent(outcome.ImbalanceIndex)],
                ["Welfare", Number(clearing.Welfare) + Bound(outcome)],
                ["Paid to the grid", Number(outcome.ExternalCost)],
                ["Deficit", Shortfall(outcome)],
                ["Negative utility", Names([.. clearing.WithNegativeUtility.Select(member => member.Award.Name)])],
            ],
            text: true);
    }

    private static string Rounds(Outcome outcome) => outcome.Status switch
    {
        AuctionStatus.Converged => $"{outcome.Rounds.Length}, converged",
        AuctionStatus.Stalled => $"{outcome.Rounds.Length}, until more brought nothing; round {outcome.BestRound} set the prices",
        _ => $"{outcome.Rounds.Length}, the limit; round {outcome.BestRound} was the best",
    };

    public static string Names(string[] names) => names.Length == 0
        ? "nobody"
        : $"{Count(names.Length, "member")}: {string.Join(", ", names.Take(5))}{(names.Length > 5 ? ", ..." : "")}";

    private static string Bound(Outcome outcome) =>
        outcome.WelfareLossBound is { } bound ? $", at most {Number(bound)} below the optimum"
        : outcome.Inconsistent is [] ? ""
        : $", with no bound: the answers fit no value function for {Names([.. outcome.Inconsistent])}";

    private static string Shortfall(Outcome outcome) => Number(outcome.Deficit)
        + (outcome.Awards.Sum(award => award.Credit) is > 0 and var credits ? $" and {Number(credits)} of credits" : "")
        + ", shared as a fee by traded volume";
}
