namespace ClockExchange.Server.Running;

/// <summary>
/// The price rules on offer. They come from outside, where the list of rules lives beside the simulated members.
/// </summary>
/// <param name="Default">The rule of a market that names none.</param>
/// <param name="Rules">For each name, what makes the rule from a seed.</param>
public sealed record RuleBook(string Default, IReadOnlyDictionary<string, Func<long, IPriceRule>> Rules);
