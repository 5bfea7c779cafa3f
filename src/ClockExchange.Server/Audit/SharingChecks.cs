using ClockExchange.Server.Billing;
using ClockExchange.Server.Record;

namespace ClockExchange.Server.Audit;

/// <summary>Checks every state that the bills have had under firm or posted, as a record is read.</summary>
internal sealed class SharingChecks
{
    /// <summary>In kWh over a day. It is far below what a meter shows, and above what another order of adding changes.</summary>
    private const double SameEnergy = 1e-6;

    /// <summary>Another processor may round a sum the other way, which can move the odd cent to another member.</summary>
    private const decimal Cent = 0.01m;

    private bool isUnchecked;

    /// <summary>What is wrong with the shared kWh; null if the record has no bills.</summary>
    public List<string>? Key { get; private set; }

    /// <summary>What is wrong with the amounts; null if the record has no bills.</summary>
    public List<string>? Books { get; private set; }

    /// <summary>Call it before each entry is applied, and with null after the last.</summary>
    public void Step(Ledger ledger, Entry? next)
    {
        if (isUnchecked)
        {
            var day = MeteredDay.Of(ledger, ledger.Accounts.Values.Select(account => account.Readings));
            var bills = Array.ConvertAll(day.Members, member => ledger.Accounts[member.Member].Lines);
            string Placed(string problem) => $"entry {ledger.Head.Entry}: {problem}";
            (Key ??= []).AddRange(CheckReadings(ledger, day).Concat(CheckKey(day, bills)).Select(Placed));
            (Books ??= []).AddRange(CheckBooks(day, bills).Select(Placed));
        }

        isUnchecked = next is Shared;
    }

    private static IEnumerable<string> CheckReadings(Ledger ledger, MeteredDay day)
    {
        foreach (var seat in ledger.Seats)
        {
            if (ledger.Accounts.GetValueOrDefault(seat.Id)?.Readings.Tariff is not { } billed)
            {
                yield return $"{seat.Name} has no bill";
            }
            else if (!billed.Import.SequenceEqual(seat.Tariff.Import) || !billed.Export.SequenceEqual(seat.Tariff.Export))
            {
                yield return $"{seat.Name} is billed at another tariff than that of the auction";
            }
        }

        foreach (var member in day.Members)
        {
            var guessed = member.EstimatedImport ?? [];
            if (member.Import.Concat(member.Export).Concat(guessed).Any(volume => volume < 0)
                || guessed.Where((volume, slot) => volume > 0 && member.Missing?[slot] != true).Any())
            {
                yield return $"{member.Name} has a negative reading, or an estimate beside a reading";
            }
        }
    }

    /// <summary>The key is worked out here on its own, from its definition.</summary>
    private static IEnumerable<string> CheckKey(MeteredDay day, SharingLines[] bills)
    {
        var bought = new double[bills.Length];
        var sold = new double[bills.Length];
        foreach (var (slot, product) in day.Delivery.Energy().Index())
        {
            var posted = day.FixedPrices?[slot] ?? day.Auction?.Result?.Prices[day.Delivery.Index().Energy(slot)] ?? 0;
            var guessEarns = posted < 0
                || day.Members.Any(member => member.Tariff.Export[slot] < 0 || member.Tariff.Import[slot] < product.LocalFee);
            var imports = Array.ConvertAll(
                day.Members, member => member.Import[slot] + (guessEarns ? 0 : member.EstimatedImport?[slot] ?? 0));
            var allImports = imports.Sum();
            var allExports = day.Members.Sum(member => member.Export[slot]);
            var shared = Math.Min(allImports, allExports);
            foreach (var (i, member) in day.Members.Index())
            {
                bought[i] += member.Allocation?.Bought[slot] ?? (shared > 0 ? shared * imports[i] / allImports : 0);
                sold[i] += member.Allocation?.Sold[slot] ?? (shared > 0 ? shared * member.Export[slot] / allExports : 0);
            }
        }

        static bool Agree(double expected, double actual) => Math.Abs(expected - actual) <= SameEnergy * (1 + expected);
        return day.Members.Where((_, i) => !Agree(bought[i], bills[i].SharedBought) || !Agree(sold[i], bills[i].SharedSold))
            .Select(member => $"{member.Name}: the shared kWh are not those of the key");
    }

    private static IEnumerable<string> CheckBooks(MeteredDay day, SharingLines[] bills)
    {
        if (bills.Sum(bill => bill.Due - bill.LocalFee - bill.OtherKinds) is not 0 and var rest)
        {
            yield return Invariant($"what the members owe each other adds up to {rest}, and not to 0");
        }

        // Four roundings can add up to three cents, which are no gain that could have made up for a loss.
        var someGain = bills.Any(bill => bill.Saving > 3 * Cent);
        foreach (var (member, billed, expected) in day.Members.Zip(bills, day.Bill()))
        {
            if (billed.Saving < 0 && someGain)
            {
                yield return $"{member.Name} pays more than its supplier would charge";
            }

            if (Amounts(billed).Zip(Amounts(expected)).Any(line => Math.Abs(line.First - line.Second) > Cent))
            {
                yield return $"{member.Name}: a line of the bill does not follow from the readings, the prices and the award";
            }
        }
    }

    private static decimal[] Amounts(SharingLines bill) =>
        [bill.Purchases, bill.Sales, bill.Awards, bill.Guarantee, bill.LocalFee, bill.OtherKinds, bill.Supplier, bill.AtTariff];
}
