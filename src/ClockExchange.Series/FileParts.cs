namespace ClockExchange.Series;

/// <summary>Which file to read, and how.</summary>
internal sealed record ReadRequest(string Path, SeriesOptions Options, SeriesLimits Limits)
{
    /// <summary>The refusal of a sound reply that has nothing in it, as before an auction's result is out.</summary>
    public InputException NoData(string cause) =>
        new($"{Path}: there is no data in this reply: {cause}.") { IsEmptyReply = true };
}

/// <summary>A sheet, a table or a list with stamps of its own: its rows, or else why they cannot be read.</summary>
internal sealed record FilePart(string Name, SeriesFile? File, InputException? Problem = null)
{
    public SeriesFile Rows => File ?? throw Problem!;

    /// <summary>A fault in one part must not keep the others from being read.</summary>
    public static FilePart Try(string name, Func<SeriesFile> read)
    {
        try
        {
            return new(name, read());
        }
        catch (InputException error)
        {
            return new(name, null, error);
        }
    }
}

/// <summary>A file of any kind, read into its parts. Most files have one.</summary>
internal sealed record FileParts(string Path, List<FilePart> Parts)
{
    public static FileParts Read(ReadOnlyMemory<byte> bytes, ReadRequest request)
    {
        if (!Archive.Is(request.Path, bytes))
        {
            return new(request.Path, PartsOf(bytes, request));
        }

        var files = Archive.Unpack(request.Path, bytes, request.Limits);
        var named = request.Options.Sheet is { } sheet ? Words.Match(sheet, files, file => file.Name[request.Path.Length..]) : [];
        if (named is [var chosen])
        {
            return Unpacked(chosen, request with { Options = request.Options with { Sheet = null } });
        }

        // Portals add a note or a licence to the data.
        var data = files.Count > 1 ? files.FindAll(file => !IsNote(file.Name)) : files;
        return data is [var only] ? Unpacked(only, request) : throw new InputException(data.Count == 0
            ? $"{request.Path}: the archive holds no file of data."
            : $"{request.Path}: the archive holds {data.Count} files. Name one of {Words.List(data.Select(file => file.Name))}.");
    }

    /// <summary>The part that the options name, or the only one that has the column and the quantity.</summary>
    public SeriesFile Choose(SeriesOptions options, Quantity? wanted = null)
    {
        if (Parts is [var only])
        {
            return only.Rows;
        }

        var found = options.Sheet is { } sheet ? Words.Match(sheet, Parts, part => part.Name) : Parts;
        var columns = found.SelectMany(part => part.File?.Values ?? [], (part, column) => (Part: part, Column: column)).ToList();
        if (found.Count > 1 && found.TrueForAll(part => part.File is not null))
        {
            columns.RemoveAll(each => wanted is not null && each.Column.Unit is { } unit && unit.Quantity != wanted);
            var fitting = options.Column is { } name
                ? Words.Match(name.Split(" + ")[0], columns, each => each.Column.Name)
                : columns;
            found = fitting.Count > 0 ? [.. fitting.Select(each => each.Part).Distinct()] : found;
        }

        if (found is [var chosen])
        {
            return chosen.Rows;
        }

        var names = Words.List((found.Count > 0 ? found : Parts).Select(part => part.Name));
        var byColumn = columns.FindAll(each => found.Contains(each.Part)).ConvertAll(each => each.Column.Name);
        if (found.Count > 1 && byColumn.Count == found.Count && byColumn.Distinct().Count() == byColumn.Count)
        {
            throw new InputException($"{Path}: there are {found.Count} series with dates of their own. "
                + $"Give --column with one of {Words.List(byColumn)}, or --sheet with one of {names}.");
        }

        var cause = found.Count == 0
            ? $"no sheet or table is {Spelling.Quote(options.Sheet ?? "")}"
            : $"there are {found.Count} sheets or tables with dates of their own";
        throw new InputException($"{Path}: {cause}. Give --sheet with one of {names}.");
    }

    private static bool IsNote(string name) =>
        System.IO.Path.GetExtension(name).ToUpperInvariant() is ".PDF" or ".MD" or ".HTML" or ".XSL" or ".XSLT" or ".XSD"
        || Words.Has(System.IO.Path.GetFileName(name), Words.Set("readme license licence"));

    private static FileParts Unpacked(NamedBytes file, ReadRequest request) => Archive.Is(file.Name, file.Bytes)
        ? throw new InputException($"{file.Name}: this is an archive within an archive. Unpack it first.")
        : new(file.Name, PartsOf(file.Bytes, request with { Path = file.Name }));

    private static List<FilePart> PartsOf(ReadOnlyMemory<byte> bytes, ReadRequest request)
    {
        ForeignFiles.Refuse(request.Path, bytes.Span);
        if (Workbook.Is(bytes.Span))
        {
            return TableFiles.Read(Workbook.Read(request.Path, bytes, request.Limits), request);
        }

        var text = InputFile.Decode(request.Path, bytes);
        ForeignFiles.Refuse(request.Path, text.Span);
        if (ElementReader.IsJson(text.Span))
        {
            return DocumentFormats.ReadJson(text, request);
        }

        return ElementReader.IsXml(text.Span)
            ? DocumentFormats.ReadXml(text, request)
            : TableFiles.Read([("", CsvTable.Read(request.Path, text, request.Limits))], request);
    }
}
