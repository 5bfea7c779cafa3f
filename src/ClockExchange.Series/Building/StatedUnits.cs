namespace ClockExchange.Series;

/// <summary>Settles a column's unit between what the file states and what the user gives.</summary>
internal static class StatedUnits
{
    public static Unit Settle(SeriesFile file, ValueColumn column, int[] rows, Unit? given, Quantity? wanted)
    {
        var name = Spelling.Quote(column.Name);
        var stated = column.Unit ?? OfRows(file, rows, given);
        if (given is not null && (stated is null ? !given.Suits(column.Name) : !stated.Agrees(given)))
        {
            throw file.Problem(
                $"the file gives {name} in {stated?.Text ?? Currency.CodeWithin(column.Name)}, but the unit given is "
                + $"{given.Text}. The unit says what the file holds: correct it, or leave it out.");
        }

        // Of two that agree, AUD/MWh says more than $/MWh.
        var isExact = stated is not null && Currency.CodeWithin(stated.Name) is not null;
        var unit = (isExact ? stated : given) ?? stated ?? file.TitleUnit
            ?? throw file.Problem($"the file does not state the unit of {name}. Give --unit with one such as " + wanted switch
            {
                _ when Currency.CodeWithin(column.Name) is { } code => $"{code}/MWh or {code}/kWh.",
                Quantity.Energy => "kWh, Wh, kW or W.",
                Quantity.Price => "EUR/MWh, EUR/kWh, ct/kWh or p/kWh.",
                Quantity.Temperature => "°C or °F.",
                _ => Unit.Examples + ".",
            });
        if (file.Labels.FirstOrDefault(label => label.Name.Equals("currency", StringComparison.OrdinalIgnoreCase)) is { } currency
            && unit.Quantity == Quantity.Price && rows.Select(row => currency[row]).Distinct()
                .FirstOrDefault(text => Currency.Parse(text) is not null && !unit.MayBeIn(text)) is { } other)
        {
            throw file.Problem($"rows are in the currency {Spelling.Quote(other)}, but the unit of {name} is {unit.Text}.");
        }

        return wanted is null || unit.Quantity == wanted ? unit : throw file.Problem(
            $"{name} is in {unit.Text}, but " + wanted switch
            {
                Quantity.Energy => "energy or power",
                Quantity.Price => "a price",
                _ => "a temperature",
            } + " is needed here.");
    }

    public static Unit? OfLabel(string text) => text.Length < 2 && text != "W" ? null
        : Unit.Parse(text) ?? (text.AsSpan().ContainsAny('(', '[') ? Unit.Within(text) : null);

    /// <summary>The unit that a column of units gives these rows.</summary>
    private static Unit? OfRows(SeriesFile file, int[] rows, Unit? given)
    {
        if (file.UnitColumn is not { } units)
        {
            return null;
        }

        var firsts = rows.DistinctBy(row => units.Ids[row]).Where(row => !NumberText.IsMissing(units[row]))
            .DistinctBy(row => (OfLabel(units[row])?.Text ?? units[row]).ToUpperInvariant()).ToList();
        return firsts switch
        {
            [] => null,

            // Beside several columns of numbers, the column of units may belong to another.
            [var row] when given is not null && file.Values.Length > 1 && OfLabel(units[row])?.Quantity != given.Quantity => null,
            [var row] => OfLabel(units[row])
                ?? throw file.Problem(
                    row, $"the unit {Spelling.Quote(units[row])} is not one of energy, power, price or temperature."),
            _ => throw file.Problem(
                firsts[0], firsts[1], $"have different units, {Words.List(firsts.Take(2).Select(row => units[row]))}. "
                + "Choose rows with --where COLUMN=VALUE, from "
                + Words.List(file.Labels.Where(label => label[firsts[0]] != label[firsts[1]])
                    .Select(label =>
                        $"{label.Name}={label[firsts.FirstOrDefault(row => OfLabel(units[row]) is not null, firsts[0])]}"))
                + "."),
        };
    }
}
