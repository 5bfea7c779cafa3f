using System.Globalization;

namespace ClockExchange.Series;

/// <summary>
/// The columns and rows that the options choose. Each column in each group of rows is a register, and they add up.
/// </summary>
internal sealed record ColumnSelection(string Name, List<ValueColumn> Columns, List<int[]> RowGroups)
{
    /// <summary>Whether the parts are tariff registers, which take turns, and not just columns that the user adds.</summary>
    public bool AreRegisters => Columns.Count == 1 || Words.AreRegisters(Columns.ConvertAll(column => column.Name));

    public static ColumnSelection Of(SeriesFile file, SeriesOptions options, Unit? unit, Quantity? wanted)
    {
        var conditions = options.Where.Select(condition => Condition(file, condition.Column, condition.Value)).ToList();
        var name = options.Column;
        var named = name is null ? [.. file.Values] : Named(file, name);
        var parts = name is null ? [] : Summands(file, name);
        if (name is not null && named.Count + parts.Length == 0)
        {
            // A register or an area may be a label of rows, where the user thinks of it as a column.
            var labels = file.Labels.Select(label => (label, Ids: Matching(label, name))).Where(found => found.Ids.Count > 0)
                .ToList();
            conditions.Add(labels is [var (label, ids)] ? (label, Unambiguous(file, label, name, ids)) : throw file.Problem(
                $"no column of numbers is named {Spelling.Quote(name)}. Give --column with one of {Names(file.Values)}."));
            (name, named) = (null, [.. file.Values]);
        }

        if (file.MainRows is var (mainLabel, mainValue) && !conditions.Exists(condition => condition.Label.Name == mainLabel))
        {
            var label = file.Labels.First(label => label.Name == mainLabel);
            var id = label.Texts.IndexOf(mainValue);
            conditions.Add(id >= 0 ? (label, [id]) : throw new InputException(
                $"{file.Path}: there is no {mainLabel} {mainValue} in it. Give --where \"{mainLabel}={label.Texts[0]}\" for another.")
            {
                IsEmptyReply = true,
            });
        }

        var columns = parts.Length == 0
            ? Choose(file, named, name, unit, wanted)
            : [.. parts.SelectMany(part => Choose(file, Named(file, part), part, unit, wanted)).Distinct()];
        var filters = conditions.GroupBy(condition => condition.Label.Name)
            .Select(group => (group.First().Label, Ids: group.SelectMany(condition => condition.Ids).Distinct().ToList()))
            .ToList();
        var text = string.Join(" + ", columns.Select(column => Spelling.Quote(column.Name))) + string.Concat(
            filters.Select((filter, i) =>
                $" {(i == 0 ? "for" : "and")} {Words.List(filter.Ids.Select(id => filter.Label.Texts[id]))}"));
        return new(text, columns, Rows(file, filters));
    }

    /// <summary>The names that a plus joins, unless it is part of a header.</summary>
    private static string[] Summands(SeriesFile file, string name) =>
        name.Split(name.Contains(" + ", StringComparison.Ordinal) ? " + " : "+") is { Length: > 1 } parts
        && !file.Values.Any(column => column.Name.Contains(name, StringComparison.Ordinal))
        && parts.All(part => Named(file, part).Count > 0) ? parts : [];

    private static List<ValueColumn> Named(SeriesFile file, string name) => Words.Match(name, file.Values, column => column.Name);

    private static string Names(IEnumerable<ValueColumn> columns) =>
        Words.List(columns.OrderBy(column => !column.HasValues).Select(column => column.Name));

    /// <summary>Narrows the candidates to those that have values and do not state another unit.</summary>
    private static List<ValueColumn> Choose(
        SeriesFile file, List<ValueColumn> columns, string? name, Unit? unit, Quantity? wanted)
    {
        Narrow(column => column.IsMain);
        Narrow(column => column.HasValues);
        Narrow(column => column.Unit is null || wanted is null || column.Unit.Quantity == wanted);
        Narrow(column => unit is null || (column.Unit?.Agrees(unit) ?? unit.Suits(column.Name)));
        Narrow(column => column.Unit is not null || !Words.Has(column.Name.ToLowerInvariant(), Words.Incidental));
        var areRegisters = columns.All(column => (column.Unit ?? unit)?.Quantity is null or Quantity.Energy)
            && Words.AreRegisters(columns.ConvertAll(column => column.Name));
        return columns.Count == 1 || areRegisters ? columns : throw file.Problem(
            columns.Count == 0 ? "no column holds numbers."
            : $"{(name is null ? "there are" : $"{Spelling.Quote(name)} fits")} {columns.Count} columns of numbers. "
                + $"Give --column with one of {Names(columns)}.");

        void Narrow(Predicate<ValueColumn> keep) =>
            columns = columns.Count > 1 && columns.FindAll(keep) is [_, ..] kept ? kept : columns;
    }

    private static (LabelColumn Label, List<int> Ids) Condition(SeriesFile file, string column, string value)
    {
        var found = Words.Match(column, file.Labels, label => label.Name);
        if (found.Count == 0 && Words.Match(column, file.Values, numbers => numbers.Name) is [var numeric])
        {
            var numbers = numeric.Numbers.Distinct().Index().ToDictionary(pair => pair.Item, pair => pair.Index);
            found.Add(new(
                numeric.Name,
                [.. numbers.Keys.Select(number => number.ToString(CultureInfo.InvariantCulture))],
                Array.ConvertAll(numeric.Numbers, number => numbers[number])));
        }

        if (found.Count > 1 && found.FindAll(label => Matching(label, value).Count > 0) is [_] holding)
        {
            found = holding;
        }

        if (found is not [var only])
        {
            throw file.Problem($"{Spelling.Quote(column)} does not name one column of labels. " + (file.Labels.Length == 0
                ? $"The file has none, so give --column with one of {Names(file.Values)} instead."
                : $"Give --where with one of {Words.List(file.Labels.Select(label => label.Name))}."));
        }

        var ids = Matching(only, value);
        return (only, ids.Count > 0 ? Unambiguous(file, only, value, ids)
            : value.Split('|', ',', '+').Select(part => Matching(only, part)).ToList() is var parts
                && parts.All(part => part.Count == 1)
                ? [.. parts.Select(part => part[0])]
            : throw file.Problem(
                $"no row has {Spelling.Quote(value)} in {Spelling.Quote(only.Name)}, which holds {Words.List(only.Texts)}."));
    }

    private static List<int> Matching(LabelColumn label, string value) =>
        Words.Match(value, [.. Enumerable.Range(0, label.Texts.Count)], id => label.Texts[id]);

    private static List<int> Unambiguous(SeriesFile file, LabelColumn label, string value, List<int> ids) =>
        ids.ConvertAll(id => label.Texts[id]) is var texts && (ids.Count == 1 || Words.AreRegisters(texts))
            ? ids
            : throw file.Problem(
            $"{Spelling.Quote(value)} fits several labels in {Spelling.Quote(label.Name)}. Give one of {Words.List(texts)}.");

    private static List<int[]> Rows(SeriesFile file, List<(LabelColumn Label, List<int> Ids)> filters)
    {
        List<int[]>? groups = null;
        foreach (var (label, ids) in filters)
        {
            groups = groups is null ? ids.ConvertAll(id => IndicesOf(label.Ids, id))
                : [.. groups.SelectMany(rows => ids.Select(id => Array.FindAll(rows, row => label.Ids[row] == id)))];
            groups.RemoveAll(rows => rows.Length == 0);
        }

        return groups is [] ? throw file.Problem("no row meets all the conditions.")
            : groups ?? [[.. Enumerable.Range(0, file.Lines.Length)]];
    }

    private static int[] IndicesOf(int[] ids, int id)
    {
        var rows = new List<int>();
        for (var from = 0; ids.AsSpan(from).IndexOf(id) is >= 0 and var skipped; from += skipped + 1)
        {
            rows.Add(from + skipped);
        }

        return [.. rows];
    }
}
