namespace ClockExchange.Scenarios;

/// <summary>Something that the user should know about a market that could still be built.</summary>
/// <param name="Member">Whom it concerns, or null if it is about a file or the whole market.</param>
/// <param name="Text">What happened.</param>
public sealed record Warning(string? Member, string Text)
{
    public override string ToString() => Member is null ? Text : $"{Member}: {Text}";
}
