using ClockExchange.Protocol;

namespace ClockExchange.Cluster;

/// <summary>The result of one call in a batch, or why that call was refused.</summary>
[GenerateSerializer]
[Immutable]
[Alias("reply`1")]
internal sealed record Reply<T>(T? Result, int Code = 0, string? Refusal = null);

/// <summary>An answer on its way. Its package travels apart, since numbers cost far less as bytes than as JSON.</summary>
[GenerateSerializer]
[Immutable]
[Alias("answer")]
internal sealed record SentAnswer(Guid Member, int Round, double[] Package, Answer Rest)
{
    public static SentAnswer Of(Guid member, int round, Answer answer) =>
        new(member, round, answer.Package, answer with { Package = [] });

    public Answer Whole() => Rest with { Package = Package };
}

/// <summary>A query on its way, with its prices apart for the same reason.</summary>
[GenerateSerializer]
[Immutable]
[Alias("query")]
internal sealed record SentQuery(double[]? TrialPrices, Query Rest)
{
    public static SentQuery Of(Query query) => new(query.TrialPrices, query with { TrialPrices = null });

    public Query Whole() => Rest with { TrialPrices = TrialPrices };
}
