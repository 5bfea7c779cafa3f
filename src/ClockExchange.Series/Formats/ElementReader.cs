using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;

namespace ClockExchange.Series;

/// <summary>Reads JSON or XML into elements, within the limits.</summary>
internal sealed partial class ElementReader(string path, SeriesLimits limits)
{
    /// <summary>Enough of a file to see how it opens.</summary>
    private const int OpeningBytes = 1 << 10;

    private readonly Stack<Element> open = new();
    private Element? root;
    private int count;

    public static bool IsJson(ReadOnlySpan<byte> text) => JsonOpening().IsMatch(Opening(text));

    public static bool IsXml(ReadOnlySpan<byte> text) => XmlOpening().IsMatch(Opening(text));

    public Element ReadJson(ReadOnlyMemory<byte> bytes)
    {
        var text = Utf8Of(bytes).Span;
        var reader = new Utf8JsonReader(text, new() { MaxDepth = int.MaxValue });
        var line = 1;
        var counted = 0;
        var key = "";
        try
        {
            while (reader.Read())
            {
                line += text[counted..(int)reader.TokenStartIndex].Count((byte)'\n');
                counted = (int)reader.TokenStartIndex;
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    key = reader.GetString()!;
                }
                else if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
                {
                    open.Pop();
                }
                else
                {
                    var isItem = open.TryPeek(out var parent) && parent.Kind == ElementKind.List;
                    ReadValue(ref reader, Add(isItem ? parent!.Name : key, line));
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            var at = error is JsonException { LineNumber: { } before } ? before + 1 : line;
            throw new InputException(root is not null && open.Count == 0
                ? $"{path}:{at}: more follows the JSON document, as in JSON Lines, which is not read. Save the rows as one list."
                : $"{path}:{at}: this JSON is damaged or cut short. Download it again.");
        }

        return root!;
    }

    public Element ReadXml(ReadOnlyMemory<byte> bytes)
    {
        // With the document type skipped, no entity is defined and nothing outside is opened.
        var settings =
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true };
        var text = Encoding.UTF8.GetString(Utf8Of(bytes).Span);
        var start = text.AsSpan().IndexOf('<');
        var linesAbove = text.AsSpan(0, start).Count('\n');
        if (text.Contains("<!ENTITY", StringComparison.Ordinal))
        {
            throw new InputException($"{path}: this XML defines entities, which are never resolved. No series needs them.");
        }

        try
        {
            using var reader = XmlReader.Create(new StringReader(text[start..]), settings);
            while (reader.Read())
            {
                ReadNode(reader, linesAbove + ((IXmlLineInfo)reader).LineNumber);
            }
        }
        catch (XmlException error)
        {
            var line = linesAbove + Math.Max(1, error.LineNumber);
            throw new InputException($"{path}:{line}: this XML is damaged or cut short. Download it again.");
        }

        return root!;
    }

    private static string Opening(ReadOnlySpan<byte> text) =>
        Encoding.Latin1.GetString(text[..Math.Min(text.Length, OpeningBytes)]);

    private ReadOnlyMemory<byte> Utf8Of(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length > limits.DocumentBytes)
        {
            throw new InputException($"{path}: JSON or XML is larger than the limit of {limits.DocumentBytes >> 20} MiB.");
        }

        var encoding = CodePages.Of(bytes.Span);
        return encoding is UTF8Encoding ? bytes : Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span));
    }

    private void ReadValue(ref Utf8JsonReader reader, Element element)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                element.Kind = reader.TokenType == JsonTokenType.StartObject ? ElementKind.Object : ElementKind.List;
                open.Push(element);
                break;
            case JsonTokenType.Null:
                element.Kind = ElementKind.Null;
                break;
            default:
                element.Kind = ElementKind.Text;
                element.Text = reader.TokenType == JsonTokenType.String
                    ? reader.GetString()!
                    : Encoding.UTF8.GetString(reader.ValueSpan);
                break;
        }
    }

    private void ReadNode(XmlReader reader, int line)
    {
        switch (reader.NodeType)
        {
            case XmlNodeType.Element:
                var isEmpty = reader.IsEmptyElement;
                var element = Add(reader.LocalName, line);
                element.Kind = ElementKind.Text;
                if (open.TryPeek(out var parent))
                {
                    parent.Kind = ElementKind.Object;
                }

                open.Push(element);
                while (reader.MoveToNextAttribute())
                {
                    Add("@" + reader.LocalName, line).Text = reader.Value;
                }

                if (isEmpty)
                {
                    open.Pop();
                }

                break;
            case XmlNodeType.Text or XmlNodeType.CDATA:
                open.Peek().Text = reader.Value.Trim();
                break;
            case XmlNodeType.EndElement:
                open.Pop();
                break;
        }
    }

    private Element Add(string name, int line)
    {
        var element = new Element(path, name, line);
        if (++count > limits.DocumentValues)
        {
            throw element.Problem(Invariant($"the document has more than the limit of {limits.DocumentValues:N0} values."));
        }

        if (open.Count > InputLimits.Depth)
        {
            throw element.Problem($"the document is nested deeper than the limit of {InputLimits.Depth} levels.");
        }

        if (open.TryPeek(out var parent))
        {
            parent.Add(element);
        }

        root ??= element;
        return element;
    }

    // A header such as [Time];[kWh] or <date>,<kWh> opens a table.
    [GeneratedRegex("""^\s*(\{\s*["}]|\[\s*[\]\[{"]|\[\s*-?[0-9.]+\s*,)""")]
    private static partial Regex JsonOpening();

    [GeneratedRegex(@"^\s*<(?![^<>]*>[,;|]|[^<>]*>\t)[?!A-Za-z]")]
    private static partial Regex XmlOpening();
}
