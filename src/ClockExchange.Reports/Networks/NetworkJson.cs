using System.Text.Json;
using ClockExchange.Network;
using ClockExchange.Studies.Networks;

namespace ClockExchange.Reports.Networks;

/// <summary>The field <c>network</c> of results.</summary>
internal static class NetworkJson
{
    /// <summary>An overloaded feeder breaks a limit at most of its buses, in many slots.</summary>
    private const int MostBreaches = 1000;

    /// <summary>Writes nothing if there is no network.</summary>
    public static void Write(Utf8JsonWriter json, NetworkResult? network)
    {
        if (network is null)
        {
            return;
        }

        json.WriteStartObject("network");
        WriteState(json, network.Awarded);
        json.WriteStartObject("alone");
        WriteState(json, network.Alone);
        json.WriteEndObject();
        json.Write("collected", network.Collected);
        json.WriteObjects("members", network.Members, member =>
        {
            var award = member.Result.Award.Network;
            json.WriteString("name", member.Name);
            json.Write("bus", member.Bus?.Index);
            json.Write("prices", award?.Prices ?? [.. new double[network.Terms.Slots]]);
            json.Write("charge", award?.Charge ?? 0);
            json.Write("refund", award?.Refund ?? 0);
            json.Write("givenWay", member.GivenWay);
            json.Write("loss", member.Loss);
        });
        json.WriteEndObject();
    }

    /// <summary>The same for one day of many.</summary>
    public static void Write(Utf8JsonWriter json, NetworkOverview? overview)
    {
        if (overview is not null)
        {
            json.WriteStartObject("network");
            WriteOverview(json, overview);
            WriteBreaches(json, overview.Worst is { } worst ? [worst] : []);
            json.WriteEndObject();
        }
    }

    /// <summary>The same for the optimum.</summary>
    public static void Write(Utf8JsonWriter json, NetworkState? state)
    {
        if (state is not null)
        {
            json.WriteStartObject("network");
            WriteState(json, state);
            json.WriteEndObject();
        }
    }

    private static void WriteState(Utf8JsonWriter json, NetworkState state)
    {
        WriteOverview(json, state.Overview);
        WriteBreaches(json, state.Breaches);
    }

    private static void WriteOverview(Utf8JsonWriter json, NetworkOverview overview)
    {
        json.WriteString("status", overview.Worst is null ? "withinLimits" : "overloaded");
        json.Write("overloadedHours", overview.OverloadedHours);
        json.Write("transformerLoading", overview.Transformer?.Value);
        json.Write("lineLoading", overview.Line?.Value);
        json.Write("groupLoading", overview.Group?.Value);
        json.Write("leastVoltage", overview.LeastVoltage?.Value);
        json.Write("mostVoltage", overview.MostVoltage?.Value);
    }

    private static void WriteBreaches(Utf8JsonWriter json, IEnumerable<GaugeReading> breaches) =>
        json.WriteObjects("breaches", breaches.Take(MostBreaches), breach =>
        {
            json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName(breach.Gauge.Kind.ToString()));
            json.WriteString("element", breach.Gauge.Label);
            json.Write("index", breach.Gauge.Bus?.Index ?? breach.Gauge.Branch?.Index);
            json.WriteNumber("slot", breach.Slot + 1);
            json.Write("value", breach.Value);
            json.Write("limit", breach.Limit);
        });
}
