namespace ClockExchange.Series;

/// <summary>Makes one table of a workbook that has a sheet for each day, month or year.</summary>
internal static class SheetPeriods
{
    /// <summary>All rows under the first header, or null unless the sheets have one header and no time in common.</summary>
    /// <param name="sheets">The sheets that hold data.</param>
    /// <param name="parts">What each of them gives by itself.</param>
    public static Table? Join(List<(string Name, Table Table)> sheets, List<FilePart> parts)
    {
        if (sheets.Count < 2 || parts.Count != sheets.Count || parts.Exists(part => part.File is null or { IsUndated: true }))
        {
            return null;
        }

        var headings = sheets.ConvertAll(sheet => TableFiles.HeadingOf(sheet.Table));
        var spans = parts.Select(part =>
            (From: part.Rows.Times.Starts.Min(stamp => stamp.Local), To: part.Rows.Times.Starts.Max(stamp => stamp.Local)))
            .Order().ToList();
        var areAlike = headings.TrueForAll(heading => heading.Names.SequenceEqual(headings[0].Names))
            && parts.DistinctBy(part => (Vocabulary.RoleInTitle(part.Name), part.Rows.TitleUnit?.Text)).Count() == 1;
        if (!areAlike
            || spans.Zip(spans.Skip(1)).Any(pair => pair.Second.From < pair.First.To || pair.Second.From == pair.First.From))
        {
            return null;
        }

        var whole = sheets[0].Table.EmptyCopy();
        foreach (var (i, heading) in headings.Index())
        {
            for (var row = i == 0 ? 0 : heading.FirstRow; row < heading.Table.Rows; row++)
            {
                whole.AddRow(heading.Table.Cells(row), heading.Table.Line(row));
            }
        }

        whole.Warnings.Add($"{whole.Path}: its {sheets.Count} sheets follow each other in time, and are read as one. "
            + "Give --sheet for one alone.");
        return whole;
    }
}
