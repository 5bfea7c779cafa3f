using System.Text;

namespace ClockExchange.Reports.Charts;

/// <summary>Draws one chart: its title, legend, axes and plots.</summary>
internal sealed class Panel
{
    private const double Margin = 16;
    private const double LineHeight = 20;
    private const double BarsWidth = 0.8;
    private const int MostInLegend = 24;

    /// <summary>Okabe and Ito's colours, which stay apart under colour blindness.</summary>
    private static readonly string[] Colours =
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555", "#c9bb1f"];

    private readonly Chart chart;
    private readonly StringBuilder svg;
    private readonly int width;
    private readonly Bar[] bars;
    private readonly Scale x;
    private readonly Scale y;

    public Panel(Chart chart, StringBuilder svg, int width)
    {
        (this.chart, this.svg, this.width, bars) = (chart, svg, width, [.. LayBars(chart.Plots)]);
        var lines = chart.Plots.SelectMany(plot => Path(plot, plot.Y).Concat(Outline(plot))).ToList();
        var around = bars.SelectMany(bar => (double[])[bar.At - 0.5, bar.At + 0.5]);
        x = new(chart.X, lines.Select(point => point.X).Concat(around), widen: false);
        y = new(
            chart.Y, lines.Select(point => point.Y).Concat(bars.SelectMany(bar => (double[])[bar.From, bar.To])), widen: true);
    }

    /// <summary>Draws from this height down, and returns where it ends.</summary>
    public double Draw(double top, int plotHeight)
    {
        Text(Margin, top + 24, Svg.Fit(chart.Title, width - (2 * Margin)), "font-weight=\"bold\"");
        top = DrawLegend(top + 24) + Margin;
        x.Pixels = (Margin + 26 + (Svg.Letter * y.Ticks.Select(tick => tick.Text.Length).DefaultIfEmpty().Max()), width - 26);
        y.Pixels = (top + plotHeight, top);
        DrawAxes();
        var lines = chart.Plots.Index().Where(plot => plot.Item.Style is PlotStyle.Line or PlotStyle.Steps).ToList();
        foreach (var (index, plot) in lines.Where(line => line.Item.Band is not null))
        {
            Add($"""<polygon points="{Points(Outline(plot))}" fill="{Colour(index)}" fill-opacity="0.16"/>""");
        }

        Array.ForEach(bars, DrawBar);
        lines.ForEach(line => DrawLine(line.Item, Colour(line.Index)));
        return y.Pixels.From + 52;
    }

    private static string Colour(int plot) => Colours[plot % Colours.Length];

    private static IEnumerable<(double X, double Y)> Path(Plot plot, double[] values)
    {
        double End(int i) => i + 1 < plot.X.Length ? plot.X[i + 1] : plot.X[i] + (i > 0 ? plot.X[i] - plot.X[i - 1] : 1);
        return from i in Enumerable.Range(0, values.Length)
               where double.IsFinite(plot.X[i]) && double.IsFinite(values[i])
               from at in plot.Style == PlotStyle.Steps ? [plot.X[i], End(i)] : new[] { plot.X[i] }
               select (at, values[i]);
    }

    private static IEnumerable<(double X, double Y)> Outline(Plot plot) =>
        plot.Band is var (low, high) ? Path(plot, high).Concat(Path(plot, low).Reverse()) : [];

    private static IEnumerable<Bar> LayBars(IReadOnlyList<Plot> plots)
    {
        var (beside, placed) = (plots.Count(plot => plot.Style == PlotStyle.Bars), 0);
        var stacks = new Dictionary<(double At, bool Up), double>();
        foreach (var (index, plot) in plots.Index().Where(plot => plot.Item.Style is PlotStyle.Bars or PlotStyle.StackedBars))
        {
            var stacked = plot.Style == PlotStyle.StackedBars;
            var (size, shift) = stacked ? (BarsWidth, 0) : (BarsWidth / beside, BarsWidth / beside * placed++);
            foreach (var i in Enumerable.Range(0, plot.Y.Length).Where(i => double.IsFinite(plot.Y[i])))
            {
                var stack = (plot.X[i], plot.Y[i] > 0);
                var from = stacked ? stacks.GetValueOrDefault(stack) : 0;
                stacks[stack] = stacks.GetValueOrDefault(stack) + (stacked ? plot.Y[i] : 0);
                yield return new(index, i, plot.X[i], plot.X[i] - (BarsWidth / 2) + shift, size, from, from + plot.Y[i]);
            }
        }
    }

    private double DrawLegend(double baseline)
    {
        double left = width;
        foreach (var (index, plot) in chart.Plots.Index().Take(MostInLegend).Where(plot => plot.Item.Name.Length > 0))
        {
            var name = Svg.Fit(plot.Name, Math.Min(300, width - 80));
            var room = 32 + (Svg.Letter * name.Length);
            (left, baseline) = left + room > width ? (Margin, baseline + LineHeight) : (left, baseline);
            Box(left, baseline - 10, 11, 11, Colour(index), opacity: plot.Y.Length > 0 ? 1 : 0.25);
            Text(left + 16, baseline, name, "");
            left += room;
        }

        return baseline;
    }

    private void DrawAxes()
    {
        const string Centred = "text-anchor=\"middle\"";
        var ((left, right), (bottom, top)) = (x.Pixels, y.Pixels);
        foreach (var (at, text) in y.Ticks)
        {
            Rule(left, y[at], right, y[at], at == 0 ? "#888" : "#e4e4e4");
            Text(left - 6, y[at] + 4, text, "text-anchor=\"end\"");
        }

        var texts = x.Ticks.Select(tick => (At: x[tick.At], Text: Svg.Fit(tick.Text, 140))).ToList();
        var free = double.NegativeInfinity;
        foreach (var (at, text) in texts.Where(tick => tick.At - (Svg.Letter * tick.Text.Length / 2) >= free))
        {
            Rule(at, bottom, at, bottom + 4, "#888");
            Text(at, bottom + 18, text, Centred);
            free = at + (Svg.Letter * text.Length / 2) + 6;
        }

        Rule(left, bottom, right, bottom, "#888");
        Text((left + right) / 2, bottom + 38, Svg.Fit(chart.X.Label, right - left), Centred);
        Text(-(top + bottom) / 2, Margin + 8, Svg.Fit(chart.Y.Label, bottom - top + Margin),
            Centred + " transform=\"rotate(-90)\"");
    }

    private void DrawBar(Bar bar)
    {
        var (left, right, top, bottom) =
            (x[bar.Left], x[bar.Left + bar.Width], y[Math.Max(bar.From, bar.To)], y[Math.Min(bar.From, bar.To)]);
        Box(left, top, right - left, bottom - top, Colour(bar.Plot));
        if (chart.Plots[bar.Plot].Band is var (low, high) && high[bar.Point] > low[bar.Point])
        {
            Rule((left + right) / 2, y[low[bar.Point]], (left + right) / 2, y[high[bar.Point]], "#222");
        }
    }

    private void DrawLine(Plot plot, string colour)
    {
        var path = Path(plot, plot.Y).ToList();
        Add($"""<polyline points="{Points(path)}" fill="none" stroke="{colour}" stroke-width="2" stroke-linejoin="round"/>""");
        foreach (var point in plot.Style == PlotStyle.Line && path.Count <= 12 ? path : [])
        {
            Add($"""<circle cx="{x[point.X]:0.#}" cy="{y[point.Y]:0.#}" r="3.5" fill="{colour}"/>""");
        }
    }

    private string Points(IEnumerable<(double X, double Y)> points) =>
        string.Join(' ', points.Select(point => Invariant($"{x[point.X]:0.#},{y[point.Y]:0.#}")));

    private void Box(double left, double top, double wide, double high, string colour, double opacity = 1) => Add(
        $"""<rect x="{left:0.#}" y="{top:0.#}" width="{wide:0.#}" height="{high:0.#}" fill="{colour}" opacity="{opacity}"/>""");

    private void Rule(double fromX, double fromY, double toX, double toY, string colour) =>
        Add($"""<path d="M{fromX:0.#} {fromY:0.#}L{toX:0.#} {toY:0.#}" stroke="{colour}"/>""");

    private void Text(double left, double baseline, string text, string attributes) =>
        Add($"""<text x="{left:0.#}" y="{baseline:0.#}" {attributes}>{Svg.Escape(text)}</text>""");

    private void Add(FormattableString element) => svg.Append(Invariant(element)).Append('\n');

    private readonly record struct Bar(int Plot, int Point, double At, double Left, double Width, double From, double To);
}
