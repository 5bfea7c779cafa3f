namespace ClockExchange.Series;

/// <summary>
/// Any JSON that lists stamped values: as objects, as pairs, under their stamps, or in lists side by side. It becomes a table,
/// in which the texts around a list, such as its unit or its meter, are labels.
/// </summary>
internal sealed class StampedList : IDocumentFormat
{
    private const int MostKeys = 500;
    private const int MostLabels = 12;

    public string Name => "a list of stamped values";

    public bool Matches(Element root) => Lists(root, []).Count > 0;

    public IEnumerable<FilePart> Read(Element root, ReadRequest request)
    {
        // Lists whose rows start alike are one table, such as today's and tomorrow's, or those of two meters.
        var kinds = Lists(root, []).GroupBy(list => string.Join('\0', list.Rows.First().Where(IsStamp).Select(cell => cell.Key)));
        var tables = kinds.Take(request.Limits.Parts).Select(kind => (kind.First().Name, ToTable([.. kind], request)));
        return TableFiles.Read([.. tables], request);
    }

    private static Table ToTable(List<FoundList> lists, ReadRequest request)
    {
        var columns = new Dictionary<string, int>();
        var rows = lists.SelectMany(list => list.Rows.Select(row => row.Concat(list.Labels)));
        foreach (var cell in lists[0].Rows.First().Where(IsStamp).Concat(rows.SelectMany(row => row)))
        {
            if (columns.TryAdd(cell.Key, columns.Count) && columns.Count > MostKeys)
            {
                throw cell.Value.Problem($"the rows have more keys than the limit of {MostKeys}.");
            }
        }

        var table = new Table(request.Path, request.Limits);
        table.AddRow([.. columns.OrderBy(column => column.Value).Select(column => column.Key)], line: 1);
        var cells = new string?[columns.Count];
        foreach (var row in rows)
        {
            Array.Clear(cells);
            var line = 0;
            foreach (var (key, value) in row)
            {
                cells[columns[key]] ??= value.Text;
                line = line > 0 ? line : value.Line;
            }

            table.AddRow(cells, line);
        }

        return table;
    }

    /// <summary>The innermost lists of stamped rows, each with the labels of the objects around it.</summary>
    private static List<FoundList> Lists(Element element, Field[] labels)
    {
        var around = element.Kind == ElementKind.Object ? [.. LabelsIn(element).Concat(labels).Take(MostLabels)] : labels;
        var inner = element.Children.Where(child => !child.IsScalar).SelectMany(child => Lists(child, around)).ToList();
        if (inner.Count > 0 || RowsOf(element) is not { } rows)
        {
            return inner;
        }

        var name = element.Name == "" ? "list" : element.Name;
        return [new(name, rows, [.. around, new("list", element.NameAsValue())])];
    }

    private static IEnumerable<IEnumerable<Field>>? RowsOf(Element element)
    {
        if (element.Children is not [var first, ..])
        {
            return null;
        }

        if (element.Kind == ElementKind.List)
        {
            return !first.IsScalar && FieldsOf(first).Any(IsStamp) ? element.Children.Select(FieldsOf) : null;
        }

        if (IsStamp(new("time", first.NameAsValue())))
        {
            return element.Children.Select(entry => Flatten(entry, entry.IsScalar ? "value" : "")
                .Prepend(new("time", entry.NameAsValue())));
        }

        var lists = element.Children.Where(child => child is { Kind: ElementKind.List, Children: [{ IsScalar: true }, ..] })
            .ToList();
        var count = lists.Find(list => IsStamp(new(list.Name, list.Children[0])))?.Children.Count ?? 0;
        lists.RemoveAll(list => list.Children.Count != count);
        return lists.Count < 2
            ? null
            : Enumerable.Range(0, count).Select(row => lists.Select(list => new Field(list.Name, list.Children[row])));
    }

    private static IEnumerable<Field> FieldsOf(Element row)
    {
        if (row.Kind != ElementKind.List)
        {
            return Flatten(row, "");
        }

        return row.Children.Select((cell, i) => new Field(i switch { 0 => "time", 1 => "value", _ => $"value {i}" }, cell));
    }

    private static IEnumerable<Field> Flatten(Element element, string key) => element.Kind switch
    {
        ElementKind.Object =>
            element.Children.SelectMany(child => Flatten(child, $"{key} {Spelling.Shorten(child.Name)}".Trim())),
        ElementKind.List => [],
        _ => [new(key, element)],
    };

    private static IEnumerable<Field> LabelsIn(Element parent) => parent.Children
        .Where(child => child is { Kind: ElementKind.Text, Text.Length: > 0 and <= InputLimits.NameLength })
        .Select(child => new Field(child.Name, child))
        .Where(field => !IsStamp(field) && (!NumberText.TryParse(field.Value.Text, out _, out _) || Words.NamesId(field.Key)));

    /// <summary>An id can look like a Unix time, so a bare number needs a key that speaks of time.</summary>
    private static bool IsStamp(Field field) =>
        StampText.TryParse(field.Value.Text, bareNumbers: true, out var stamp, out _) && stamp.HasDate
        && (!field.Value.Text.All(char.IsAsciiDigit) || field.Key is "t" or "x" || Words.Has(field.Key, Words.Time));

    private readonly record struct Field(string Key, Element Value);

    private sealed record FoundList(string Name, IEnumerable<IEnumerable<Field>> Rows, Field[] Labels);
}
