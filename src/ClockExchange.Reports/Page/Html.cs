using ClockExchange.Reports.Charts;

namespace ClockExchange.Reports.Page;

/// <summary>Writes a page. Tags and classes are the program's own, and every other string is escaped as text.</summary>
public sealed class Html(TextWriter writer)
{
    /// <summary>Two charts fit side by side on a desk, and one is still legible on a phone.</summary>
    private const int ChartWidth = 460;

    private const int MostWarnings = 50;

    /// <summary>Writes a whole page, which has no script and loads nothing.</summary>
    public static void WritePage(Stream stream, string title, Action<Html> body)
    {
        using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
        using var style = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        writer.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="clockx, report format 1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Svg.Escape(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>

            """);
        var html = new Html(writer);
        html.Within("body", () => html.Within("main", () => body(html)));
        writer.Write("</html>\n");
    }

    public void Text(string tag, string text, string? style = null) =>
        writer.Write($"{Start(tag, style)}{Svg.Escape(text)}</{tag}>\n");

    public void Within(string tag, Action content, string? style = null)
    {
        writer.Write(Start(tag, style));
        content();
        writer.Write($"</{tag}>\n");
    }

    public void Chart(Chart chart) => writer.Write(Svg.Draw(chart.Title, [chart], ChartWidth, plotHeight: 190));

    /// <summary>A drawing whose texts are already escaped.</summary>
    internal void Picture(string svg) => writer.Write(svg);

    public void Charts(IEnumerable<Chart> charts) => Within("div", () => charts.ToList().ForEach(Chart), "pair");

    public void Facts(IEnumerable<(string Name, string Text)> facts, string? style = null) => Within("dl", () =>
    {
        foreach (var (name, text) in facts)
        {
            writer.Write($"<dt>{Svg.Escape(name)}</dt><dd>{Svg.Escape(text)}</dd>\n");
        }
    }, style);

    /// <summary>A table of figures, each row headed by its first cell.</summary>
    /// <param name="columns">The titles, and the columns' classes.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="sums">A last row, if any.</param>
    public void Table((string Title, string? Style)[] columns, IEnumerable<string[]> rows, string[]? sums = null) =>
        Within("div", () => Within("table", () =>
        {
            Within("thead", () => Row(Array.ConvertAll(columns, column => column.Title), "th", columns));
            Within("tbody", () => rows.ToList().ForEach(row => Row(row, "td", columns)));
            if (sums is not null)
            {
                Within("tfoot", () => Row(sums, "td", columns));
            }
        }), "scroll");

    /// <summary>A section of warnings, if there are any.</summary>
    public void Warnings(string[] warnings)
    {
        if (warnings.Length > 0)
        {
            Text("h2", "Warnings");
            Within("ul", () => Array.ForEach([.. warnings.Take(MostWarnings)], warning => Text("li", warning)), "warnings");
            More(warnings.Length, MostWarnings, "result.json lists them all");
        }
    }

    /// <summary>Says where the rest of a list is, if it was cut short.</summary>
    public void More(int count, int shown, string where)
    {
        if (count > shown)
        {
            Text("p", $"These are the first {Terminal.Number(shown, 0)} of {Terminal.Number(count, 0)}; {where}.", "note");
        }
    }

    private static string Start(string tag, string? style) => style is null ? $"<{tag}>" : $"<{tag} class=\"{style}\">";

    private void Row(string[] cells, string tag, (string Title, string? Style)[] columns) => Within("tr", () =>
    {
        foreach (var (i, cell) in cells.Index())
        {
            Text(i == 0 ? "th" : tag, cell, columns[i].Style);
        }
    });
}
