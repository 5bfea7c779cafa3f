namespace ClockExchange.Series;

/// <summary>One series in a file. The tariff registers of a meter are one, and so are its phases.</summary>
/// <param name="Columns">They add up.</param>
/// <param name="Filters">Choose its rows.</param>
/// <param name="Header">The name of its column, or of the first that is added.</param>
/// <param name="Label">What its rows are labelled as, or nothing.</param>
/// <param name="Row">The first of its rows.</param>
internal sealed record SeriesChoice(List<ValueColumn> Columns, List<RowFilter> Filters, string Header, string Label, int Row)
{
    /// <summary>Whether it is the sum of several phases.</summary>
    public bool HasAllPhases { get; init; }

    public string Name => Label == "" ? Header : $"{Label} {Header}";

    /// <summary>A label says more than a header: a column named consumption may have rows of feed-in.</summary>
    public FlowRole? Role => Vocabulary.RoleIn(Label) ?? Vocabulary.RoleIn(Header);

    /// <summary>The option that names its columns.</summary>
    public string Column => string.Join(" + ", Columns.Select(column => column.Name));

    public (string Column, string Value)[] Where =>
        [.. Filters.SelectMany(filter => filter.Texts, (filter, text) => (filter.Label.Name, text))];
}

/// <summary>Lists the series that a file's columns and labels make.</summary>
internal static class SeriesChoices
{
    /// <summary>A label tells series apart if it adds this share of rows to those with different stamps.</summary>
    private const double Separation = 1.05;

    /// <summary>A column of labels with more texts than this is not searched for roles.</summary>
    private const int MostKinds = 20;
    private const int MostSeries = 20_000;

    public static List<SeriesChoice> Of(SeriesFile file)
    {
        var columns = Added([.. file.Values.Where(column => column.HasValues)], column => column.FullName, IsEnergy);
        var keys = Keys(file);
        var firstRows = Enumerable.Range(0, file.Lines.Length).DistinctBy(row => KeyOf(keys, row)).ToList();
        if ((long)firstRows.Count * columns.Count > MostSeries)
        {
            throw file.Problem(Invariant($"its columns and labels make more than the limit of {MostSeries:N0} series."));
        }

        return
        [
            .. from rows in Added(firstRows, row => LabelOf(keys, row), _ => true)
               from added in columns
               let filters = keys.ConvertAll(key => new RowFilter(key, [.. rows.Items.Select(row => key.Ids[row]).Distinct()]))
               select new SeriesChoice(added.Items, filters, added.Items[0].FullName, LabelOf(keys, rows.Items[0]), rows.Items[0])
               {
                   HasAllPhases = rows.ArePhases || added.ArePhases,
               },
        ];

        static bool IsEnergy(ValueColumn column) => column.Unit is null or { Quantity: Quantity.Energy };
    }

    /// <summary>
    /// Puts together the items whose names differ only by a register, or by a phase. A total beside them stays apart.
    /// </summary>
    private static List<(List<T> Items, bool ArePhases)> Added<T>(List<T> items, Func<T, string> name, Func<T, bool> mayAdd)
    {
        return [.. items.Index().GroupBy(each => Key(each.Item, each.Index), each => each.Item).SelectMany(Checked)];

        (string Shared, bool IsPhase) Key(T item, int index)
        {
            var text = name(item);
            if (mayAdd(item) && Words.WithoutRegister(text) != string.Join(' ', Words.Split(text)))
            {
                return (Words.WithoutRegister(text), false);
            }

            return mayAdd(item) && Owners.PhaseIn(text) != "" ? (Owners.WithoutPhase(text), true) : ($"\0{index}", false);
        }

        IEnumerable<(List<T>, bool)> Checked(IGrouping<(string Shared, bool IsPhase), T> group) =>
            group.DistinctBy(name).Count() == group.Count()
                ? [([.. group], group.Key.IsPhase && group.Count() > 1)]
                : group.Select(item => (new List<T> { item }, false));
    }

    /// <summary>The labels that tell apart rows with the same stamp, or rows of different kinds.</summary>
    private static List<LabelColumn> Keys(SeriesFile file)
    {
        var candidates = file.Labels.Where(label => label.Texts.Count > 1 && label.Texts.Count <= (file.Lines.Length / 2) + 1)
            .Where(label => !QualityMarks.IsColumn(label)).ToList();
        var keys = candidates.FindAll(HasKinds);
        var rows = Enumerable.Range(0, file.Lines.Length).ToList();
        var distinct = candidates.Count > keys.Count ? Count(null) : 0;
        foreach (var label in candidates.Except(keys).OrderByDescending(label => Owners.NamesMeteringPoint(label.Name))
            .ThenByDescending(label => label.Texts.Count).ToList())
        {
            // Blocks that only repeat each other's rows, as monthly exports may, are one series.
            var repeats = label.Name == DataRows.BlockLabel && file.Values is [var first, ..]
                && rows.DistinctBy(row => (file.Times.Starts[row], KeyOf(keys, row), first.Numbers[row]))
                .Count() <= Separation * distinct;
            var finer = repeats ? distinct : Count(label);
            if (finer > Separation * distinct)
            {
                keys.Add(label);
                distinct = finer;
            }
        }

        return keys;

        int Count(LabelColumn? label) =>
            rows.DistinctBy(row => (file.Times.Starts[row], label?.Ids[row], KeyOf(keys, row))).Count();
    }

    private static bool HasKinds(LabelColumn label) => label.Texts.Count <= MostKinds && label.Name != DataRows.BlockLabel
        && label.Texts.Where(text => text != "").DistinctBy(text => (Vocabulary.RoleIn(text), Vocabulary.Objection(text)))
        .Count() > 1;

    private static string KeyOf(List<LabelColumn> keys, int row) => keys switch
    {
        [] => "",
        [var only] => only[row],
        _ => string.Join('\0', keys.Select(key => key[row])),
    };

    private static string LabelOf(List<LabelColumn> keys, int row)
    {
        return string.Join(' ', keys.Select(Text)).Trim();

        // A block's number says nothing, and a meter's needs its word.
        string Text(LabelColumn key)
        {
            if (key.Name == DataRows.BlockLabel)
            {
                return key[row].Split(' ', 2) is [_, var title] ? title[1..^1] : "";
            }

            return key[row].All(char.IsAsciiDigit) && Owners.IdIn(key[row]) is null ? $"{key.Name} {key[row]}" : key[row];
        }
    }
}
