using System.Globalization;
using System.Xml.Linq;
using ClockExchange.Reports.Charts;

namespace ClockExchange.Tests.Reports.Charts;

public sealed class SvgTests
{
    [Fact]
    public void Text_stays_text()
    {
        var svg = Draw(new(
            "<script>alert(1)</script>", new("a & b"), new("\"\u0001\uD800\uFFFF"), [new("</text>", PlotStyle.Line, [1], [1])]));
        var texts = Elements(svg, "text").Select(text => text.Value).ToList();
        Assert.All((string[])["<script>alert(1)</script>", "a & b", "</text>"], text => Assert.Contains(text, texts));
        Assert.Empty(Elements(svg, "script"));
        Assert.DoesNotContain(svg.DescendantsAndSelf().Attributes(), attribute => attribute.Name.LocalName is "id" or "style");
    }

    [Theory]
    [InlineData(false, "40")]
    [InlineData(true, "10")]
    public void A_point_lies_level_with_the_mark_of_its_value(bool logarithmic, string mark)
    {
        var value = double.Parse(mark, CultureInfo.InvariantCulture);
        var svg = Draw(
            new("", new(""), new("") { IsLogarithmic = logarithmic }, [new("", PlotStyle.Line, [1, 2, 3], [0.1, value, 100])]));
        var label = Elements(svg, "text").Single(text => text.Value == mark);
        Near((double)label.Attribute("y")! - 4, (double)Elements(svg, "circle")[1].Attribute("cy")!, 1e-9);
    }

    [Fact]
    public void Stacked_bars_rise_and_fall_from_zero()
    {
        var plots = ((double[])[2, -3, 1]).Select(value => new Plot("", PlotStyle.StackedBars, [0], [value]));
        var bars = Elements(Draw(new("", new(""), new(""), [.. plots])), "rect")[1..]
            .Select(bar => (Top: (double)bar.Attribute("y")!, Height: (double)bar.Attribute("height")!)).ToList();
        Near(bars[0].Top + bars[0].Height, bars[1].Top, 1e-3);
        Near(bars[2].Top + bars[2].Height, bars[0].Top, 1e-3);
        Near(3 * bars[2].Height, bars[1].Height, 1e-2);
    }

    [Fact]
    public void Steps_hold_each_value_for_a_whole_slot()
    {
        var svg = Draw(new("", new(""), new(""), [new("", PlotStyle.Steps, [0, 1], [5, 7])]));
        var corners =
            ((string)Elements(svg, "polyline")[0].Attribute("points")!).Split(' ').Select(corner => corner.Split(',')).ToList();
        Assert.Equal([corners[0][1], corners[1][0], corners[2][1]], [corners[1][1], corners[2][0], corners[3][1]]);
        Assert.Equal(3, corners.DistinctBy(corner => corner[0]).Count());
    }

    [Theory]
    [InlineData]
    [InlineData(0.0, 0.0)]
    [InlineData(-1e12, -1e12)]
    [InlineData(1e-300, 1e9)]
    [InlineData(double.NaN, double.PositiveInfinity)]
    public void Flat_empty_and_broken_series_give_finite_coordinates(params double[] values)
    {
        foreach (var style in Enum.GetValues<PlotStyle>())
        {
            Plot plot = new("a", style, [.. values.Select((_, i) => (double)i)], values) { Band = (values, values) };
            foreach (var logarithmic in (bool[])[false, true])
            {
                Assert.DoesNotMatch(
                    "NaN|Infinity|∞", Draw(new("", new(""), new("") { IsLogarithmic = logarithmic }, [plot])).ToString());
            }
        }
    }

    private static XElement Draw(Chart chart) => XElement.Parse(Svg.Draw(chart.Title, [chart]));

    private static XElement[] Elements(XElement svg, string name) => [.. svg.Descendants(svg.Name.Namespace + name)];
}
