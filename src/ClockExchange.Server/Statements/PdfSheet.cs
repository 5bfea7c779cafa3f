using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Fonts;
using PdfSharp.Pdf;

namespace ClockExchange.Server.Statements;

/// <summary>A kind of text on a sheet.</summary>
internal sealed record TextStyle(double Points, bool IsBold = false, bool IsQuiet = false);

/// <summary>Writes rows of text down A4 pages. It wraps a text that is too wide, and begins a page when one is full.</summary>
internal sealed class PdfSheet : IDisposable
{
    /// <summary>In points, as are all lengths here.</summary>
    public const double Width = 475;

    private const double Margin = 60;
    private const double LineHeight = 1.45;

    private readonly PdfDocument document = new();
    private XGraphics? graphics;
    private double top;

    static PdfSheet() => GlobalFontSettings.FontResolver = new OwnFont();

    public PdfSheet(string title, string language)
    {
        document.Info.Title = title;
        document.Language = language;
    }

    private XGraphics Graphics => graphics ?? throw new InvalidOperationException("No page has been begun.");

    public void NewPage()
    {
        graphics?.Dispose();
        var page = document.AddPage();
        page.Size = PageSize.A4;
        graphics = XGraphics.FromPdfPage(page);
        top = Margin;
    }

    public void Skip(double points) => top += points;

    public void Rule()
    {
        Graphics.DrawLine(new XPen(XColors.Gray, 0.5), Margin, top + 3, Margin + Width, top + 3);
        top += 7;
    }

    /// <summary>A text on the left, and cells whose right edges lie at given distances from the left margin.</summary>
    public void Row(TextStyle style, string text, double width = Width, params (string Text, double Right)[] cells)
    {
        var font = new XFont(OwnFont.Name, style.Points, style.IsBold ? XFontStyleEx.Bold : XFontStyleEx.Regular);
        var brush = style.IsQuiet ? XBrushes.DimGray : XBrushes.Black;
        foreach (var (number, line) in text.Split('\n').SelectMany(part => Wrap(part, font, width)).ToList().Index())
        {
            if (top > Graphics.PageSize.Height - Margin)
            {
                NewPage();
            }

            Graphics.DrawString(line, font, brush, Margin, top, XStringFormats.TopLeft);
            foreach (var (cell, right) in number == 0 ? cells : [])
            {
                Graphics.DrawString(cell, font, brush, Margin + right, top, XStringFormats.TopRight);
            }

            top += LineHeight * style.Points;
        }
    }

    public byte[] Finish()
    {
        graphics?.Dispose();
        graphics = null;
        using var bytes = new MemoryStream();
        document.Save(bytes);
        return bytes.ToArray();
    }

    public void Dispose()
    {
        graphics?.Dispose();
        document.Dispose();
    }

    /// <summary>Breaks at a space where there is one, and else within the word.</summary>
    private IEnumerable<string> Wrap(string text, XFont font, double width)
    {
        while (text.Length > 1 && Graphics.MeasureString(text, font).Width > width)
        {
            var fits = 1;
            while (Graphics.MeasureString(text[..(fits + 1)], font).Width <= width)
            {
                fits++;
            }

            var end = text.LastIndexOf(' ', fits) is > 0 and var space ? space : fits;
            end += char.IsLowSurrogate(text[end]) ? 1 : 0;
            yield return text[..end];
            text = text[end..].TrimStart();
        }

        yield return text;
    }

    /// <summary>The one font comes with the program, since a server may have none installed.</summary>
    private sealed class OwnFont : IFontResolver
    {
        public const string Name = "DejaVuSans.ttf";

        public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(Name, bold, italic);

        public byte[] GetFont(string faceName)
        {
            using var font = typeof(OwnFont).Assembly.GetManifestResourceStream($"Fonts/{Name}")!;
            var bytes = new byte[font.Length];
            font.ReadExactly(bytes);
            return bytes;
        }
    }
}
