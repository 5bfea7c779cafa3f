namespace ClockExchange.Series;

/// <summary>Reads a series from bytes in memory, such as an upload or a service's reply. It never touches the disk.</summary>
public static class SeriesReader
{
    /// <param name="name">What messages call the bytes. Their kind is told from their content.</param>
    /// <param name="bytes">Any file that <c>clockx series</c> reads.</param>
    /// <param name="options">Choose the series.</param>
    /// <param name="wanted">What it must measure.</param>
    /// <param name="limits">Smaller ones suit bytes from outside.</param>
    /// <exception cref="InputException">The bytes hold no such series.</exception>
    public static TimeSeries Read(
        string name, ReadOnlyMemory<byte> bytes, SeriesOptions options, Quantity? wanted = null, SeriesLimits? limits = null)
    {
        limits ??= new();
        limits.CheckSize(name, bytes.Length);
        var file = FileParts.Read(bytes, new(name, options, limits)).Choose(options, wanted);
        return file.Times.Doubt is { } doubt ? throw doubt : SeriesBuilder.Build(file, options, wanted, limits);
    }

    /// <summary>The address that a JSON reply gives for its next page, as Octopus does. The caller must check its host.</summary>
    public static string? NextPage(string name, ReadOnlyMemory<byte> bytes, SeriesLimits? limits = null)
    {
        var text = InputFile.Decode(name, bytes);
        return ElementReader.IsJson(text.Span)
            ? OctopusRates.NextPage(new ElementReader(name, limits ?? new()).ReadJson(text))
            : null;
    }
}
