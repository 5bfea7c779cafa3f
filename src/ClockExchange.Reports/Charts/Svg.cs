using System.Net;
using System.Text;

namespace ClockExchange.Reports.Charts;

/// <summary>
/// Draws charts as SVG that stands alone or inside a page: it has no ids, styles or scripts. Its text stays text and is laid out
/// by estimated widths, so that drawing needs no font and gives the same bytes on every machine.
/// </summary>
internal static class Svg
{
    /// <summary>The width of a letter at the font's size of 13, on the generous side.</summary>
    public const double Letter = 7.4;

    /// <summary>One picture with the charts below each other.</summary>
    /// <param name="title">What a screen reader says.</param>
    /// <param name="charts">The charts.</param>
    /// <param name="width">The width, at which text is 13 pixels high.</param>
    /// <param name="plotHeight">The height of each chart within its axes.</param>
    public static string Draw(string title, IEnumerable<Chart> charts, int width = 720, int plotHeight = 220)
    {
        var (body, height) = (new StringBuilder(), 0.0);
        foreach (var chart in charts)
        {
            height = new Panel(chart, body, width).Draw(height, plotHeight);
        }

        return Picture(title, width, height, body);
    }

    /// <summary>A picture on white, from its elements.</summary>
    public static string Picture(string title, int width, double height, StringBuilder body)
    {
        return Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width} {height}" width="{width}" height="{height}"
              font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#222">
            <title>{Escape(title)}</title>
            <rect width="{width}" height="{height}" fill="#fff"/>
            {body}</svg>

            """);
    }

    /// <summary>Text for XML, which has no place at all for control characters and the two that are none.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(Terminal.Escape(text).Replace('\uFFFE', '\uFFFD').Replace('\uFFFF', '\uFFFD'));

    /// <summary>Cuts a text to about this many pixels.</summary>
    public static string Fit(string text, double pixels) =>
        text.Length * Letter <= pixels ? text : text[..Math.Max(0, (int)(pixels / Letter) - 1)] + "…";
}
