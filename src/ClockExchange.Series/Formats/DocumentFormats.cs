namespace ClockExchange.Series;

/// <summary>One kind of JSON or XML document that holds a series.</summary>
internal interface IDocumentFormat
{
    /// <summary>What a message calls it.</summary>
    string Name { get; }

    bool Matches(Element root);

    /// <summary>Its series. Those that do not share their intervals are parts of their own.</summary>
    IEnumerable<FilePart> Read(Element root, ReadRequest request);
}

/// <summary>The kinds of document that are read. The first that matches is taken.</summary>
internal static class DocumentFormats
{
    private static readonly IDocumentFormat[] Json =
    [
        new AwattarReply(),
        new EnergyChartsReply(),
        new NordPoolReply(),
        new OctopusRates(),
        new OpenMeteoReply(),
        new ForecastSolar(),
        new Solcast(),
        new StampedList(),
    ];

    private static readonly IDocumentFormat[] Xml =
    [
        new EntsoePrices(),
        new GreenButton(),
    ];

    /// <summary>The keys under which services explain a refusal.</summary>
    private static readonly string[] Explanations = ["reason", "detail", "message", "text", "error", "response_status", "title"];

    public static List<FilePart> ReadJson(ReadOnlyMemory<byte> text, ReadRequest request)
    {
        var root = new ElementReader(request.Path, request.Limits).ReadJson(text);
        if (Array.Find(Json, format => format.Matches(root)) is { } found)
        {
            return [.. found.Read(root, request)];
        }

        if (Explanation(root) is { } explanation)
        {
            throw new InputException(
                $"{request.Path}: this JSON holds no series, but the message {Spelling.QuoteLong(explanation)}.")
            {
                ServiceMessage = explanation,
            };
        }

        if (root.Children.Prepend(root).Any(list => list is { Kind: ElementKind.List, Children: [] }))
        {
            throw request.NoData("its list is empty");
        }

        var keys = root.Kind == ElementKind.Object
            ? $" with the keys {Words.List(root.Children.Select(child => child.Name))}"
            : "";
        throw Unknown(request, $"JSON{keys}", Json);
    }

    public static List<FilePart> ReadXml(ReadOnlyMemory<byte> text, ReadRequest request)
    {
        var root = new ElementReader(request.Path, request.Limits).ReadXml(text);
        var found = Array.Find(Xml, format => format.Matches(root))
            ?? throw Unknown(request, $"XML of the kind {Spelling.Quote(root.Name)}", Xml);
        return [.. found.Read(root, request)];
    }

    private static string? Explanation(Element parent) => Explanations.Select(key => parent[key]).OfType<Element>()
        .Select(child => child.IsScalar ? child.Text : Explanation(child))
        .FirstOrDefault(text => text is not (null or "" or "true" or "false"));

    private static InputException Unknown(ReadRequest request, string kind, IDocumentFormat[] known) => new(
        $"{request.Path}: this is {kind}, which is not read as a series. "
        + $"These are: {string.Join(", ", known.Select(format => format.Name))}. Export the data as CSV or XLSX.");
}
