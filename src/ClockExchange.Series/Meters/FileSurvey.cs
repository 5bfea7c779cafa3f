using NodaTime;

namespace ClockExchange.Series;

/// <summary>What the user knows of files that do not say it themselves.</summary>
/// <param name="Zone">The zone of local days, and of stamps for which a file states none.</param>
public sealed record MeterFileOptions(DateTimeZone Zone)
{
    /// <summary>The unit of energy or power.</summary>
    public string? Unit { get; init; }

    public string? PriceUnit { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? Decimal { get; init; }

    /// <summary>The role of columns whose names do not tell it, such as those named after homes.</summary>
    public FlowRole? Role { get; init; }

    public DateTimeZone? FileZone { get; init; }

    public StampSide? Stamps { get; init; }

    public ValueKind? Values { get; init; }

    /// <summary>
    /// Finds a metering point id that the user knows within a header, a title or a file's name, whatever its form.
    /// </summary>
    public Func<string, string?> KnownIdIn { get; init; } = _ => null;
}

/// <summary>Finds the energy of households and the prices in a file of any kind, and names all else that it holds.</summary>
public sealed class FileSurvey
{
    private readonly List<(string Reason, string Name)> leftOut = [];

    private FileSurvey(string path) => Path = path;

    public string Path { get; }

    /// <summary>At most one for each household and role.</summary>
    public List<Flow> Energy { get; } = [];

    public List<Flow> Prices { get; } = [];

    /// <summary>Why the file or a part of it cannot be read.</summary>
    public List<string> Problems { get; } = [];

    /// <summary>Those problems that cost readings. A sheet that is no series, beside one that is, costs none.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>Doubts about what a series was taken for. Those about its values come with the series.</summary>
    public List<string> Doubts { get; } = [];

    /// <summary>One line for each reason to leave series out, with the file and their names.</summary>
    public IEnumerable<string> LeftOut => leftOut.GroupBy(each => each.Reason, each => each.Name)
        .Select(reason => $"{Path}: {Words.List(reason.Distinct())}: {reason.Key}");

    /// <summary>One survey for a file, or one for each file in an archive. Nothing is thrown for bad input.</summary>
    public static List<FileSurvey> Of(string path, ReadOnlyMemory<byte> bytes, MeterFileOptions options, SeriesLimits limits)
    {
        var whole = new FileSurvey(path);
        List<NamedBytes> files = [];
        whole.Try(() => files = Archive.Is(path, bytes) ? Archive.Unpack(path, bytes, limits) : [new(path, bytes)]);
        if (files.Count == 0 && whole.Problems.Count == 0)
        {
            whole.Problems.Add($"{path}: the archive is empty.");
        }

        return files.Count == 0 ? [whole] : files.ConvertAll(file =>
        {
            var survey = new FileSurvey(file.Name);
            survey.Try(() => survey.Read(file.Bytes, options, limits));
            return survey;
        });
    }

    internal void LeaveOut(string name, string reason) => leftOut.Add((reason, name));

    internal void Try(Action read, bool isFault = true)
    {
        try
        {
            read();
        }
        catch (InputException error)
        {
            Problems.AddRange([.. error.Problems.Except(Problems)]);
            Faults.AddRange(isFault ? error.Problems : []);
        }
    }

    private void Read(ReadOnlyMemory<byte> bytes, MeterFileOptions given, SeriesLimits limits)
    {
        if (Archive.Is(Path, bytes))
        {
            throw new InputException($"{Path}: this is an archive within an archive. Unpack it first.");
        }

        // The user's date order and decimal mark are for the files that need them, since one folder may mix styles.
        var options =
            new SeriesOptions { TimeZone = given.Zone, FileZone = given.FileZone, Stamps = given.Stamps, Values = given.Values };
        var parts = FileParts.Read(bytes, new(Path, options, limits)).Parts;
        var files = parts.Select(part => part.File).OfType<SeriesFile>().ToList();
        var settled = options with
        {
            DateOrder = files.Exists(file => file.Times.Doubt is not null) ? given.DateOrder : null,
            Decimal = files.Exists(file => file.Values.Any(column => column.HasOpenMark)) ? given.Decimal : null,
        };
        if (settled.DateOrder is not null || settled.Decimal is not null)
        {
            parts = FileParts.Read(bytes, new(Path, settled, limits)).Parts;
        }

        var candidates = new List<Candidate>();
        foreach (var part in parts)
        {
            var ofPart = settled with { Sheet = parts.Count > 1 ? part.Name : null };
            Try(() => candidates.AddRange(new PartSurvey(this, part.Rows, ofPart, given, limits).Candidates()), parts.Count == 1);
        }

        Energy.AddRange(new FlowAssignment(this, given).Assign(candidates));
    }
}
