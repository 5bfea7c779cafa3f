using ClockExchange.Studies;
using static ClockExchange.Reports.Terminal;

namespace ClockExchange.Reports;

/// <summary>A clearing as a person reads it in a terminal.</summary>
internal static class ClearingSummary
{
    public static void Write(TextWriter writer, Clearing clearing)
    {
        var (scenario, outcome) = (clearing.Scenario, clearing.Outcome);
        writer.WriteLine(
            $"{Escape(scenario.Name)}: {Count(scenario.Members.Length, "member")}, {Count(scenario.Products.Length, "product")}, rule {clearing.Rule}");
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
                ["Welfare", $"{Number(clearing.Welfare)}, at most {Number(outcome.Deficit)} below the optimum"],
                ["Paid to the grid", Number(outcome.ExternalCost)],
                ["Deficit", $"{Number(outcome.Deficit)}, shared as a fee by traded volume"],
                ["Negative utility", Names([.. clearing.WithNegativeUtility.Select(member => member.Award.Name)])],
            ],
            text: true);
    }

    private static string Rounds(Outcome outcome) => outcome.Status == AuctionStatus.Converged
        ? $"{outcome.Rounds.Length}, converged"
        : $"{outcome.Rounds.Length}, the limit; round {outcome.BestRound} was the best";

    private static string Names(string[] names) => names.Length == 0
        ? "nobody"
        : $"{Count(names.Length, "member")}: {string.Join(", ", names.Take(5))}{(names.Length > 5 ? ", ..." : "")}";
}
