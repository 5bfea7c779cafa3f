using System.Buffers.Text;
using ClockExchange.Learning;
using ClockExchange.Learning.Networks;
using ClockExchange.Scenarios.Documents;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Learning;

/// <summary>Reads and checks what <see cref="LearningFile"/> wrote.</summary>
internal sealed class LearningReader(Problems problems, IReadOnlyList<Product> products)
{
    /// <summary>Wider than any market's prices, and narrow enough that a band's width cannot overflow.</summary>
    private static readonly Allowed AnyPrice = new(-1e100, 1e100);

    private readonly MemberNames names = new(problems);

    public static SavedLearning Read(string path, ReadOnlyMemory<byte> text, IReadOnlyList<Product> products)
    {
        var document = new Mapping(1, [.. new JsonEntries(path, text).Read()]);
        if (document["kind"] is not Scalar { Text: LearningFile.Kind })
        {
            throw new InputException($"{path}: this is not saved learning, which has \"kind\": \"{LearningFile.Kind}\".");
        }

        return new LearningReader(new(path), products).Read(document);
    }

    private SavedLearning Read(Mapping document)
    {
        var fields = new Fields(document, "", problems);
        if (fields.Number("format", Allowed.Counting(int.MaxValue)) is > LearningFile.Format and var format && !fields.Failed)
        {
            fields.Reject("format", Invariant($"this is format {format}, which needs a newer version of clockx"));
        }

        problems.ThrowIfAny();
        fields.Expect(["kind", "format", "products", "members"]);
        var saved = Items(fields, "products").Select(ReadProduct).ToList();
        problems.ThrowIfAny();
        if (saved.Count != products.Count)
        {
            fields.Reject("products", $"this was learned for {saved.Count} products, but the market has {products.Count}");
        }
        else if (Enumerable.Range(0, saved.Count).FirstOrDefault(j => saved[j].Name != products[j].Name, -1) is >= 0 and var j)
        {
            var difference = $"number {j + 1} is {Spelling.Quote(saved[j].Name)}, but the market's is '{products[j].Name}'";
            fields.Reject("products", $"this was learned for other products: {difference}");
        }

        problems.ThrowIfAny();
        var networks = Items(fields, "members").SelectMany(ReadMember).ToList();
        problems.ThrowIfAny();
        return new([.. saved.Select(p => p.Name)], [.. saved.Select(p => p.Band)], [.. saved.Select(p => p.Price)], networks);
    }

    private IEnumerable<Fields> Items(Fields parent, string key)
    {
        switch (parent[key])
        {
            case Sequence { Items: var items } when items.All(item => item is Mapping):
                return items.Select((item, i) => new Fields((Mapping)item, $"{key}[{i + 1}]", problems));
            case Numbers { Values: [] }:
                return [];
            case var other:
                parent.Reject(key, $"expected a list of objects, but found {other?.Shown ?? "nothing"}");
                return [];
        }
    }

    private static (string Name, PriceBand Band, double Price) ReadProduct(Fields fields)
    {
        fields.Expect(["name", "low", "high", "price"]);
        var name = fields.Text("name") ?? "";
        var low = fields.Number("low", AnyPrice);
        var high = fields.Number("high", fields.Failed ? AnyPrice : AnyPrice with { Least = low });
        var price = fields.Number("price", fields.Failed ? AnyPrice : new(low, high));
        return (name, fields.Failed ? default : new(low, high), price);
    }

    private IEnumerable<KeyValuePair<string, ValueNetwork>> ReadMember(Fields fields)
    {
        fields.Expect(["name", "layers", "skip", "weights", "checksum"]);

        // Spaces around a name are part of it.
        var name = fields.Text("name") is null ? null : (Scalar?)fields["name"];
        if (name is not null)
        {
            names.Claim(name.Text ?? "", name.Line, products.Count);
        }

        return ReadShape(fields) is { } shape && ReadWeights(fields, shape) is { } weights
            ? [new(name?.Text ?? "", new(shape, weights))]
            : [];
    }

    private NetworkShape? ReadShape(Fields fields)
    {
        var hasSkip = fields.Number("skip", Allowed.ZeroOrOne) == 1;
        if (fields["layers"] is Numbers { Values: [_, ..] sizes }
            && sizes.All(size => size >= 1 && double.IsInteger(size))
            && sizes.Sum() <= NetworkShape.MostUnits)
        {
            return fields.Failed ? null : new(products.Count, [.. sizes.Select(size => (int)size)], hasSkip);
        }

        fields.Reject("layers", $"expected the number of units in each layer, at most {NetworkShape.MostUnits} in all");
        return null;
    }

    private static double[]? ReadWeights(Fields fields, NetworkShape shape)
    {
        if ((fields.Text("weights"), fields.Text("checksum")) is not ({ } text, { } checksum))
        {
            return null;
        }

        var packed = Base64.IsValid(text) ? Convert.FromBase64String(text) : [];
        var weights = LearningFile.Unpack(packed);
        var damage = weights switch
        {
            _ when LearningFile.Checksum(packed) != checksum => "they do not match their checksum",
            _ when weights.Length != shape.Parameters => $"there are {weights.Length}, but the layers need {shape.Parameters}",
            _ when !weights.All(weight => Math.Abs(weight) <= ValueNetwork.LargestWeight) =>
                Invariant($"one is not within ±{ValueNetwork.LargestWeight}"),
            _ when weights.Take(shape.Biases).Any(weight => weight < 0) => "one is negative",
            _ => null,
        };
        if (damage is not null)
        {
            fields.Reject("weights", $"the weights are damaged: {damage}");
        }

        return damage is null ? weights : null;
    }
}
