using System.Globalization;

namespace ClockExchange.Series;

internal enum ElementKind { Object, List, Text, Null }

/// <summary>A value of a JSON document or an element of an XML one, with the line that it starts on.</summary>
/// <param name="document">Names it in messages.</param>
/// <param name="name">Its key or tag. An item of a list has that of the list, and an attribute starts with @.</param>
/// <param name="line">From 1.</param>
internal sealed class Element(string document, string name, int line)
{
    private List<Element>? children;

    public string Name => name;

    public int Line => line;

    public ElementKind Kind { get; set; }

    public string Text { get; set; } = "";

    public IReadOnlyList<Element> Children => children ?? (IReadOnlyList<Element>)[];

    public bool IsScalar => Kind is ElementKind.Text or ElementKind.Null;

    /// <summary>The first child of this name.</summary>
    public Element? this[string key] => Kind == ElementKind.Object ? children?.Find(child => child.Name == key) : null;

    public void Add(Element child) => (children ??= []).Add(child);

    /// <summary>Its name as a value, for a key that is a stamp or a label.</summary>
    public Element NameAsValue() => new(document, "key", line) { Kind = ElementKind.Text, Text = name };

    public IEnumerable<Element> All(string key) => Children.Where(child => child.Name == key);

    /// <summary>Whether this is a list whose first item has this key.</summary>
    public bool IsListOf(string key) => Kind == ElementKind.List && children is [var first, ..] && first[key] is not null;

    public Element Need(string key) =>
        this[key] ?? throw Problem($"{(name == "" ? "the document" : Spelling.Quote(name))} lacks {Spelling.Quote(key)}.");

    /// <summary>The number, or NaN where it is null or empty.</summary>
    public double Number()
    {
        if (IsScalar && Text.Length == 0)
        {
            return double.NaN;
        }

        var isNumber = double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && Math.Abs(number) <= NumberText.Largest ? number : throw Wrong("a number");
    }

    public long Whole(long least, long most)
    {
        var number = Number();
        return double.IsInteger(number) && number >= least && number <= most
            ? (long)number
            : throw Wrong(Invariant($"a whole number from {least:N0} to {most:N0}"));
    }

    /// <summary>A stamp or a Unix time, in Unix seconds.</summary>
    /// <param name="offset">The seconds east of UTC of a stamp that has no offset. Without it, such a stamp is refused.</param>
    public long Time(int? offset = null)
    {
        if (!StampText.TryParse(Text, bareNumbers: true, out var stamp, out _) || !stamp.Date.IsPlain
            || stamp.Date.ToDay(DateOrder.Ymd) is not { } day)
        {
            throw Wrong("a time");
        }

        var time = new Stamp(day, stamp.Second, stamp.Offset);
        return time.HasOffset ? time.Utc : time.Local - (offset ?? throw Wrong("a time with its offset from UTC"));
    }

    /// <summary>The seconds in a length such as PT15M.</summary>
    public int Length()
    {
        var parsed = NodaTime.Text.PeriodPattern.NormalizingIso.Parse(Text);
        var period = parsed.Success ? parsed.Value : NodaTime.Period.Zero;
        var seconds = ((double)period.Days * Stamp.WholeDay) + ((double)period.Hours * Stamp.Hour) + (60.0 * period.Minutes);
        var isPlain = period is { Years: 0, Months: 0, Weeks: 0, Seconds: 0 };
        return isPlain && seconds is >= 60 and <= Stamp.WholeDay ? (int)seconds : throw Wrong("a length from PT1M to P1D");
    }

    public Unit Unit(Quantity quantity) =>
        Series.Unit.Parse(Text) is { } unit && unit.Quantity == quantity ? unit : throw Wrong("a unit that is known");

    public InputException Problem(string cause) => new($"{document}:{line}: {cause}");

    private InputException Wrong(string wanted) =>
        Problem($"{Spelling.Quote(name)} must be {wanted}" + (Text.Length > 0 ? $", but is {Spelling.Quote(Text)}." : "."));
}
