using System.Text.RegularExpressions;
using ClockExchange.Series;
using ClockExchange.Server.Markets;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Storage;

namespace ClockExchange.Server.Members;

/// <summary>
/// Reads a spreadsheet of members. A name that the market knows is that member, and only what the list has columns for changes.
/// </summary>
internal sealed partial class MemberListReader
{
    /// <summary>A price this many times the grid's highest is one in cents.</summary>
    private const double CentsFactor = 20;

    private static readonly SeriesLimits Limits = new()
    {
        Bytes = ServerLimits.MemberFileBytes,
        UnzippedBytes = 10 * ServerLimits.MemberFileBytes,
        Rows = 4 * ServerLimits.Members,
        Cells = 100 * ServerLimits.Members,
    };

    private static readonly HashSet<string> Sums = Words.Set("total totals sum summe gesamt");
    private static readonly HashSet<string> Yes = Words.Set("yes y true x 1 ja j wahr");
    private static readonly HashSet<string> No = Words.Set("no n false 0 nein falsch");

    private readonly string name;
    private readonly Roster roster;
    private readonly ListFile file;
    private readonly ILookup<MemberField, int> columns;
    private readonly Func<string, DateOnly?> dates;

    /// <exception cref="InputException">The file is no list of members.</exception>
    public MemberListReader(string name, ReadOnlyMemory<byte> bytes, Roster roster)
    {
        this.name = name;
        this.roster = roster;
        file = ListFile.Read(name, bytes, IsHeader, Limits) ?? throw new InputException(
            $"{name}: no header with a column 'name' was found. Others may be 'meters', 'import price', 'export price', "
            + "'from', 'until', 'agent', 'bus' and 'address'.");
        columns = file.Header.Cells.Index().ToLookup(column => MemberColumns.Of(column.Item), column => column.Index);
        RequireSingleColumns();
        dates = file.Dates([.. columns[MemberField.From], .. columns[MemberField.Until]]);
    }

    public string[] Warnings =>
    [
        .. columns[MemberField.None].Select(column => file.Header[column]).Where(header => header != "").ToList() is [_, ..] unknown
            ? [$"These columns are left out: {Words.List(unknown)}."]
            : Array.Empty<string>(),
        .. file.Rows.Where(IsFooter).Select(row => $"{name}:{row.Line}: {Spelling.Quote(NameIn(row))} is no member, and is left out."),
    ];

    private MarketSettings Market => roster.Market.Settings;

    /// <summary>The members in the order of the file. One may have several rows, which differ only in their meters.</summary>
    /// <exception cref="InputException">Any row is wrong. It lists all that are.</exception>
    public List<(int Line, MemberInfo Member)> Read()
    {
        var known = roster.Members.ToDictionary(member => member.Name);
        var listed = new OrderedDictionary<string, (int Line, MemberInfo Member)>();
        var problems = new List<string>();
        foreach (var row in file.Rows.Where(row => !IsFooter(row)))
        {
            try
            {
                var member = Read(row, known);
                listed[member.Name] = listed.TryGetValue(member.Name, out var earlier)
                    ? (earlier.Line, Join(earlier.Line, earlier.Member, member))
                    : (row.Line, member);
            }
            catch (RefusalException refusal)
            {
                problems.Add($"{name}:{row.Line}: {refusal.Message}");
            }
        }

        var others = roster.Members.Where(member => !listed.ContainsKey(member.Name));
        if (MeterIds.FindClash(others.Concat(listed.Values.Select(each => each.Member))) is var (second, cause))
        {
            problems.Add($"{name}:{listed.GetValueOrDefault(second.Name).Line}: {cause}");
        }

        problems.AddRange(file.Rows.Count == 0 ? [$"{name}: there is no member below the header."] : []);
        return problems is [] ? [.. listed.Values] : throw new InputException(problems);
    }

    private static bool IsHeader(string[] cells) =>
        cells.Any(cell => MemberColumns.Of(cell) == MemberField.Name && Words.Split(cell).Length <= 3);

    private static MemberInfo Join(int line, MemberInfo earlier, MemberInfo later)
    {
        var same = later with { Id = earlier.Id, Meters = earlier.Meters };
        Require.That(
            StoredValues.Json(same) == StoredValues.Json(earlier),
            $"{later.Name} is on line {line} too, with other prices, dates or address. Two members need two names.");
        string[] meters = [.. (earlier.Meters ?? []).UnionBy(later.Meters ?? [], MeterIds.Key)];
        Require.That(meters.Length <= ServerLimits.Meters, $"A member has at most {ServerLimits.Meters} metering points.");
        return earlier with { Meters = meters };
    }

    /// <summary>Ids may be printed in groups, so a space sets two apart only where each part is as long as an id.</summary>
    private static IEnumerable<string> SplitMeters(string cell)
    {
        const int ShortestId = 10;
        return cell.Split([',', ';', '|', '\n', '\r'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(part => part.Split(' ', StringSplitOptions.RemoveEmptyEntries) is var words
                && Array.TrueForAll(words, word => word.Length >= ShortestId) ? words : [part]);
    }

    [GeneratedRegex(@"^\d([.,]\d+)?E\+\d+$", RegexOptions.IgnoreCase)]
    private static partial Regex Rounded();

    private void RequireSingleColumns()
    {
        var repeated = columns.FirstOrDefault(field => field.Count() > 1
            && field.Key is not (MemberField.None or MemberField.Meters or MemberField.Street or MemberField.Town));
        if (repeated is not null)
        {
            throw new InputException($"{name}:{file.Header.Line}: the columns "
                + $"{Words.List(repeated.Select(column => file.Header[column]))} mean the same. Keep one of them.");
        }
    }

    private MemberInfo Read(ListRow row, Dictionary<string, MemberInfo> known)
    {
        Require.That(
            row.Cells.Length <= file.Header.Cells.Length,
            "The row has more cells than the header. Put a text or a number with a comma in quotes.");
        var memberName = NameIn(row);
        var before = known.GetValueOrDefault(memberName) ?? new(Guid.CreateVersion7(), memberName, null);
        var hasAddress = columns.Contains(MemberField.Street) || columns.Contains(MemberField.Town);
        var settings = new MemberSettings(
            memberName,
            TariffOf(row, before.Tariff),
            columns.Contains(MemberField.Meters) ? Meters(row) : before.Meters,
            columns.Contains(MemberField.From) ? Date(row, MemberField.From) : before.From,
            columns.Contains(MemberField.Until) ? Date(row, MemberField.Until) : before.Until,
            columns.Contains(MemberField.Agent) ? !HasAgent(row) : before.MeterOnly,
            hasAddress ? Address(row) : before.Address,
            Text(row, "", MemberField.Bus) is [_, ..] bus ? bus : before.Bus);
        MarketChecks.Check(settings, Market);
        return settings.For(before.Id);
    }

    private string NameIn(ListRow row) => Text(row, " ", MemberField.FirstName, MemberField.Name).Replace('\u00A0', ' ').Normalize();

    /// <summary>A row of sums, or a line of punctuation below the table.</summary>
    private bool IsFooter(ListRow row) => NameIn(row) is [_, ..] text
        && (Sums.Contains(Words.Fold(text.TrimEnd(':'))) || text.All(letter => char.IsAscii(letter) && !char.IsLetterOrDigit(letter)))
        && Text(row, "", MemberField.Meters) == "";

    private string Text(ListRow row, string separator, params MemberField[] fields) => string.Join(
        separator, fields.SelectMany(field => columns[field]).Select(column => row[column]).Where(cell => cell != ""));

    private string? Address(ListRow row)
    {
        var lines = $"{Text(row, "\n", MemberField.Street)}\n{Text(row, " ", MemberField.Town)}".Trim();
        return lines == "" ? null : lines.ReplaceLineEndings("\n").Normalize();
    }

    private string[] Meters(ListRow row)
    {
        var cells = columns[MemberField.Meters].Select(column => row[column]).Where(cell => !ListFile.IsBlank(cell)).ToList();
        if (cells.Find(Rounded().IsMatch) is { } rounded)
        {
            throw new RefusalException(
                Refusal.Invalid, $"The spreadsheet has rounded the metering point id to {rounded}. Format its column as text.");
        }

        return [.. cells.SelectMany(SplitMeters).DistinctBy(MeterIds.Key)];
    }

    private DateOnly? Date(ListRow row, MemberField field)
    {
        var cell = Text(row, "", field);
        return ListFile.IsBlank(cell) ? null : dates(cell) ?? throw Unreadable(row, field, "a date such as 2026-06-21");
    }

    private bool HasAgent(ListRow row)
    {
        var word = Words.Fold(Text(row, "", MemberField.Agent));
        return Yes.Contains(word) || No.Contains(word) || ListFile.IsBlank(word)
            ? Yes.Contains(word)
            : throw Unreadable(row, MemberField.Agent, "yes or no");
    }

    /// <summary>An empty price is the grid's. With both empty, the member follows the grid's prices as they change.</summary>
    private Tariff? TariffOf(ListRow row, Tariff? before)
    {
        var import = columns.Contains(MemberField.Import) ? Price(row, MemberField.Import) : before?.Import;
        var export = columns.Contains(MemberField.Export) ? Price(row, MemberField.Export) : before?.Export;
        return import is null && export is null ? null : new(import ?? Market.Grid.Import, export ?? Market.Grid.Export);
    }

    private double[]? Price(ListRow row, MemberField field)
    {
        var cell = Text(row, "", field);
        if (ListFile.IsBlank(cell))
        {
            return null;
        }

        var (value, unit) = ListFile.Number(cell) ?? throw Unreadable(row, field, "a price per kWh");
        var header = file.Header[columns[field].Single()];
        var price = MemberColumns.SaysCents($"{header} {unit}") ? Math.Round(value / 100, 12) : value;
        var highest = Market.Grid.Import.Max();
        Require.That(
            highest <= 0 || price < CentsFactor * highest,
            Invariant($"{Spelling.Quote(cell)} under {Spelling.Quote(header)} is far above the grid's price of {highest} ")
                + $"{Market.Currency} a kWh. If it is in cents, write (ct) in the header.");
        return [price];
    }

    private RefusalException Unreadable(ListRow row, MemberField field, string wanted)
    {
        var column = columns[field].Single();
        var place = $"{Spelling.Quote(row[column])} under {Spelling.Quote(file.Header[column])}";
        return new(Refusal.Invalid, $"{place} is not {wanted}.");
    }
}
