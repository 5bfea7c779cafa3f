namespace ClockExchange.Series;

/// <summary>Input that the user must correct. Each problem is one line that names the file, the place and the cause.</summary>
public sealed class InputException(params IReadOnlyList<string> problems) : Exception(string.Join('\n', problems))
{
    public IReadOnlyList<string> Problems => problems;

    /// <summary>Whether a service's reply was sound but had no data, so that asking again later may help.</summary>
    public bool IsEmptyReply { get; init; }

    /// <summary>A service's own words, where its reply is a refusal.</summary>
    public string? ServiceMessage { get; init; }
}
