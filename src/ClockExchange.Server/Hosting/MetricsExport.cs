using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace ClockExchange.Server.Hosting;

/// <summary>Follows the standard variables of OpenTelemetry that its exporter of metrics leaves unread.</summary>
internal static class MetricsExport
{
    private const string General = "OTEL_EXPORTER_OTLP_";
    private const string Own = "OTEL_EXPORTER_OTLP_METRICS_";

    public static bool IsOn(IConfiguration variables) =>
        (variables[General + "ENDPOINT"] is [_, ..] || variables[Own + "ENDPOINT"] is [_, ..])
        && (variables["OTEL_METRICS_EXPORTER"] is not [_, ..] exporters
            || exporters.Split(',', StringSplitOptions.TrimEntries).Contains("otlp", StringComparer.OrdinalIgnoreCase));

    /// <summary>Puts each variable for metrics in the place of the general one.</summary>
    /// <exception cref="SetupException">The address is none. The exporter would send to its default instead.</exception>
    public static Action<OtlpExporterOptions> Prepare(ConfigurationManager variables)
    {
        var hasOwnAddress = variables[Own + "ENDPOINT"] is [_, ..];
        var name = (hasOwnAddress ? Own : General) + "ENDPOINT";
        if (!Uri.TryCreate(variables[name], UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new SetupException($"{name} must be a URL that starts with http:// or https://.");
        }

        variables.AddInMemoryCollection(variables.AsEnumerable()
            .Where(variable => variable.Key.StartsWith(Own, StringComparison.Ordinal) && variable.Value is [_, ..])
            .ToDictionary(variable => General + variable.Key[Own.Length..], variable => variable.Value));
        return exporter =>
        {
            // An address that is set here is used as it is, while the general one gets /v1/metrics added.
            if (hasOwnAddress)
            {
                exporter.Endpoint = address;
            }
        };
    }
}
