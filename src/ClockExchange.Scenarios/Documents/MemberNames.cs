using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>Checks that each member of a file has a usable name of its own.</summary>
internal sealed class MemberNames(Problems problems)
{
    private readonly Dictionary<string, int> lines = new(StringComparer.Ordinal);

    public void Claim(string name, int line, int products)
    {
        var place = Spelling.Shorten(name);
        if (string.IsNullOrWhiteSpace(name) || name.Length > InputLimits.NameLength)
        {
            problems.Add(line, place, $"a member's name must have 1 to {InputLimits.NameLength} characters");
        }
        else if (!lines.TryAdd(name, line))
        {
            problems.Add(line, place, $"duplicate name; another member on line {lines[name]} has it too");
        }

        if (lines.Count > InputLimits.Members || (long)lines.Count * products > InputLimits.Volumes)
        {
            problems.Add(line, place, $"the market is past the limit of {InputLimits.Members} members, "
                + $"or of {InputLimits.Volumes} members times products");
            problems.ThrowIfAny();
        }
    }
}
