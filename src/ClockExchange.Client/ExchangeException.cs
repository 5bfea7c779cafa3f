using System.Text.Json;
using ClockExchange.Protocol;

namespace ClockExchange.Client;

/// <summary>The exchange's reason for not doing what it was asked.</summary>
public sealed class ExchangeException : Exception
{
    internal ExchangeException(RefusalException refusal)
        : base(refusal.Message) => Code = JsonNamingPolicy.CamelCase.ConvertName(refusal.Code.ToString());

    /// <summary>The refusal's code in the API, such as <c>notFound</c>. A lost connection is <c>unavailable</c>.</summary>
    public string Code { get; }
}
