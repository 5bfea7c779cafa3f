using System.Text;
using ClockExchange.Network;
using ClockExchange.Networks;
using ClockExchange.Reports.Charts;

namespace ClockExchange.Reports.Networks;

/// <summary>Draws a feeder with each line, transformer and bus in the colour of its worst slot.</summary>
internal sealed class FeederDrawing
{
    /// <summary>More than this would be a blur, and a large file.</summary>
    public const int MostGauges = 6000;

    private const int Width = 460;
    private const int Margin = 18;
    private const int Top = 98;
    private const double TallestRow = 30;
    private const double LowestRow = 4;
    private const double UsualHeight = 420;

    /// <summary>
    /// How much of its room an element uses. The colours stay apart under colour blindness, and the widths help.
    /// </summary>
    private static readonly Grade[] Grades =
    [
        new("under 50%", 0.5, "#b4bcc2", 1.5),
        new("to 90%", 0.9, "#0072b2", 2),
        new("to the limit", double.PositiveInfinity, "#e69f00", 2.5),
        new("broken", double.PositiveInfinity, "#b2182b", 3.5),
    ];

    private readonly StringBuilder svg = new();
    private readonly FeederLayout layout;
    private readonly double columnWidth;
    private readonly double rowHeight;

    private FeederDrawing(Feeder feeder, NetworkState state)
    {
        var switches = feeder.Branches.Where(branch => branch.Kind == BranchKind.Switch);
        layout = new(feeder.InfeedNodes, state.Gauges.Select(gauge => gauge.Branch).OfType<Branch>().Concat(switches));
        columnWidth = (Width - (2 * Margin)) / Math.Max(1, layout.Columns);
        rowHeight = Math.Clamp(UsualHeight / Math.Max(1, layout.Rows), LowestRow, TallestRow);
    }

    public static string Draw(string title, Feeder feeder, NetworkState state) =>
        new FeederDrawing(feeder, state).Draw(title, state);

    private static Grade GradeOf(GaugeReading reading)
    {
        var gauge = reading.Gauge;
        var used = Math.Abs((2 * reading.Signed) - gauge.Least - gauge.Most) / (gauge.Most - gauge.Least);
        var isBroken = reading.Excess > LimitTangent.Tolerance;
        return isBroken ? Grades[^1] : Array.Find(Grades, grade => used < grade.Below) ?? Grades[^2];
    }

    private static string Tip(GaugeReading reading) =>
        $"<title>{Svg.Escape($"{reading.Gauge.Label}: {NetworkSummary.Value(reading)} in slot {reading.Slot + 1}")}</title>";

    private string Draw(string title, NetworkState state)
    {
        DrawHeading(title);
        var worst = state.Gauges
            .Select((_, gauge) => Enumerable.Range(0, state.Slots).Select(slot => state.At(slot, gauge)))
            .Select(readings => readings.MaxBy(reading => reading.Excess))
            .OrderBy(reading => reading.Excess)
            .ToList();
        worst.FindAll(reading => reading.Gauge.Branch is not null).ForEach(DrawBranch);
        worst.FindAll(reading => reading.Gauge.Bus is not null).ForEach(DrawBus);
        return Svg.Picture(title, Width, Math.Ceiling(Top + (layout.Rows * rowHeight) + 6), svg);
    }

    private void DrawHeading(string title)
    {
        Add($"""<text x="16" y="24" font-weight="bold">{Svg.Escape(title)}</text>""");
        Add($"""<text x="16" y="44">Lines and the ring by loading, dots by voltage within its band</text>""");
        var left = 16.0;
        foreach (var grade in Grades)
        {
            Add($"""<rect x="{left:0.#}" y="54" width="11" height="11" fill="{grade.Colour}"/>""");
            Add($"""<text x="{left + 16:0.#}" y="64">{grade.Name}</text>""");
            left += 32 + (Svg.Letter * grade.Name.Length);
        }
    }

    private void DrawBranch(GaugeReading reading)
    {
        var (from, to) = Ends(reading.Gauge.Branch!);
        var grade = GradeOf(reading);

        // A way that starts a row first runs straight down, and a spur runs aslant.
        var corner = Math.Abs(to.Y - from.Y) > rowHeight / 2 ? Invariant($"V{to.Y:0.#}") : "";
        Add($"""<g fill="none" stroke="{grade.Colour}" stroke-width="{grade.Width}">{Tip(reading)}""");
        Add($"""<path d="M{from.X:0.#} {from.Y:0.#}{corner}L{to.X:0.#} {to.Y:0.#}"/>""");
        if (reading.Gauge.Kind == GaugeKind.Transformer)
        {
            Add($"""<circle cx="{(from.X + to.X) / 2:0.#}" cy="{to.Y:0.#}" r="7" fill="#fff" stroke-width="4"/>""");
        }

        Add($"</g>");
    }

    private void DrawBus(GaugeReading reading)
    {
        var (x, y) = Point(reading.Gauge.Bus!.Node);
        var radius = Math.Clamp(Math.Min(rowHeight, columnWidth) / 5, 1.5, 4.5);
        var colour = GradeOf(reading).Colour;
        Add($"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{radius:0.#}" fill="{colour}">{Tip(reading)}</circle>""");
    }

    private ((double X, double Y) Left, (double X, double Y) Right) Ends(Branch branch)
    {
        var from = Point(branch.FromNode);
        var to = Point(branch.ToNode);
        return from.X <= to.X ? (from, to) : (to, from);
    }

    private (double X, double Y) Point(int node) =>
        (Margin + (layout[node].Column * columnWidth), Top + (layout[node].Row * rowHeight));

    private void Add(FormattableString element) => svg.Append(Invariant(element)).Append('\n');

    private sealed record Grade(string Name, double Below, string Colour, double Width);
}
