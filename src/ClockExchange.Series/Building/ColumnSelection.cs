using System.Globalization;

namespace ClockExchange.Series;

/// <summary>The rows that have one of these texts in a column of labels.</summary>
internal sealed record RowFilter(LabelColumn Label, List<int> Ids)
{
    public List<string> Texts => Ids.ConvertAll(id => Label.Texts[id]);
}

/// <summary>
/// The columns and rows that the options choose. Each column in each group of rows is a register, and they add up.
/// </summary>
/// <param name="Name">Quoted for a message.</param>
/// <param name="Columns">The columns.</param>
/// <param name="RowGroups">The rows of each label.</param>
/// <param name="TakeTurns">Whether the parts are tariff registers, of which one may be blank while another counts.</param>
internal sealed record ColumnSelection(string Name, List<ValueColumn> Columns, List<int[]> RowGroups, bool TakeTurns)
{
    public static ColumnSelection Of(SeriesFile file, SeriesOptions options, Unit? unit, Quantity? wanted)
    {
        var filters = options.Where.Select(condition => Filter(file, condition.Column, condition.Value)).ToList();
        var columns = new List<ValueColumn>();
        string[] terms = options.Column is { } name ? Terms(file, name) : [];
        foreach (var term in terms)
        {
            if (ColumnNames.Columns(file, term) is [_, ..] named)
            {
                columns.AddRange(Choose(file, named, term, unit, wanted));
            }
            else
            {
                // A register or an area may be a label of rows, where the user thinks of it as a column.
                filters.Add(LabelNamed(file, term));
            }
        }

        if (terms.Length > 1 && columns.Count > 0 && filters.Count > options.Where.Count)
        {
            throw file.Problem($"{Spelling.Quote(options.Column!)} adds a column to a label of rows. Choose rows with --where.");
        }

        if (file.MainRows is var (mainLabel, mainValue) && !filters.Exists(filter => filter.Label.Name == mainLabel))
        {
            filters.Add(MainRows(file, mainLabel, mainValue));
        }

        return Of(
            file, columns.Count > 0 ? [.. columns.Distinct()] : Choose(file, [.. file.Values], null, unit, wanted), filters);
    }

    /// <summary>Filters on one column of labels are alternatives.</summary>
    public static ColumnSelection Of(SeriesFile file, List<ValueColumn> columns, List<RowFilter> conditions)
    {
        var filters = conditions.GroupBy(filter => filter.Label.Name)
            .Select(group => new RowFilter(group.First().Label, [.. group.SelectMany(filter => filter.Ids).Distinct()])).ToList();
        var name = string.Join(" + ", columns.Select(column => Spelling.Quote(column.FullName)))
            + string.Concat(filters.Select((filter, i) => $" {(i == 0 ? "for" : "and")} {Words.List(filter.Texts)}"));
        var takeTurns = file.RegistersTakeTurns && filters.Select(filter => filter.Texts)
            .Append(columns.ConvertAll(column => column.Name)).All(names => names.Count == 1 || Words.AreRegisters(names));
        return new(name, columns, Rows(file, filters), takeTurns);
    }

    private static string[] Terms(SeriesFile file, string name) =>
        ColumnNames.Summands(file, name) is [_, ..] parts ? parts : [name];

    private static string Names(IEnumerable<ValueColumn> columns) =>
        Words.List(columns.OrderBy(column => !column.HasValues).Select(column => column.FullName));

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
            && Words.AreRegisters(columns.ConvertAll(column => column.FullName));
        if (columns.Count == 1 || areRegisters)
        {
            return columns;
        }

        var found = name is null ? "there are" : $"{Spelling.Quote(name)} fits";
        throw file.Problem(columns.Count == 0
            ? "no column holds numbers."
            : $"{found} {columns.Count} columns of numbers. Give --column with one of {Names(columns)}.");

        void Narrow(Predicate<ValueColumn> keep)
        {
            if (columns.Count > 1 && columns.FindAll(keep) is [_, ..] kept)
            {
                columns = kept;
            }
        }
    }

    private static RowFilter LabelNamed(SeriesFile file, string name)
    {
        var labels = Array.FindAll(file.Labels, label => ColumnNames.Labels(label, name).Count > 0);
        if (labels.Length > 1)
        {
            throw file.Problem($"{Spelling.Quote(name)} is in several columns of labels. "
                + $"Give --where with one of {Words.List(labels.Select(label => $"{label.Name}={name}"))}.");
        }

        return labels is [var only] ? new(only, Unambiguous(file, only, name)) : throw file.Problem(
            $"no column of numbers is named {Spelling.Quote(name)}. Give --column with one of {Names(file.Values)}.");
    }

    private static RowFilter MainRows(SeriesFile file, string name, string value)
    {
        var label = file.Labels.First(label => label.Name == name);
        var cause = $"{file.Path}: there is no {name} {value} in it. Give --where \"{name}={label.Texts[0]}\" for another.";
        return label.Texts.IndexOf(value) is >= 0 and var id
            ? new(label, [id])
            : throw new InputException(cause) { IsEmptyReply = true };
    }

    private static RowFilter Filter(SeriesFile file, string column, string value)
    {
        var found = Words.Match(column, file.Labels, label => label.Name);
        if (found.Count == 0 && Words.Match(column, file.Values, numbers => numbers.Name) is [var numeric])
        {
            found.Add(LabelColumn.Of(numeric.Name, Array.ConvertAll(numeric.Numbers, Show)));
        }

        if (found.Count > 1 && found.FindAll(label => ColumnNames.Labels(label, value).Count > 0) is [_] holding)
        {
            found = holding;
        }

        if (found is not [var only])
        {
            throw file.Problem($"{Spelling.Quote(column)} does not name one column of labels. " + (file.Labels.Length == 0
                ? $"The file has none, so give --column with one of {Names(file.Values)} instead."
                : $"Give --where with one of {Words.List(file.Labels.Select(label => label.Name))}."));
        }

        var parts = ColumnNames.Labels(only, value).Count > 0 ? [value] : value.Split('|', ',', '+');
        return parts.All(part => ColumnNames.Labels(only, part).Count > 0)
            ? new(only, [.. parts.SelectMany(part => Unambiguous(file, only, part))])
            : throw file.Problem(
                $"no row has {Spelling.Quote(value)} in {Spelling.Quote(only.Name)}, which holds {Words.List(only.Texts)}.");

        static string Show(double number) => double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";
    }

    private static List<int> Unambiguous(SeriesFile file, LabelColumn label, string value)
    {
        var ids = ColumnNames.Labels(label, value);
        var texts = ids.ConvertAll(id => label.Texts[id]);
        return ids.Count == 1 || Words.AreRegisters(texts) ? ids : throw file.Problem(
            $"{Spelling.Quote(value)} fits several labels in {Spelling.Quote(label.Name)}. "
            + $"Give one of {Words.List(texts)}, or add them with +.");
    }

    private static List<int[]> Rows(SeriesFile file, List<RowFilter> filters)
    {
        List<int[]>? groups = null;
        foreach (var (label, ids) in filters)
        {
            groups = groups is null
                ? ids.ConvertAll(id => IndicesOf(label.Ids, id))
                : [.. groups.SelectMany(rows => ids.Select(id => Array.FindAll(rows, row => label.Ids[row] == id)))];
            groups.RemoveAll(rows => rows.Length == 0);
        }

        if (groups is [])
        {
            throw file.Problem("no row meets all the conditions.");
        }

        return groups ?? [[.. Enumerable.Range(0, file.Lines.Length)]];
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
