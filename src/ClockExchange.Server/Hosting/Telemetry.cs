using ClockExchange.Server.Storage;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace ClockExchange.Server.Hosting;

/// <summary>Logs, metrics and health.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder, bool plainLog)
    {
        // The framework's own lines would hold the addresses of requests, and repeat every failure that we log.
        var log = builder.Logging.AddFilter("Microsoft", LogLevel.Warning)
            .AddFilter("Microsoft.EntityFrameworkCore", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _ = plainLog
            ? log.AddSimpleConsole(line => (line.SingleLine, line.TimestampFormat) = (true, "HH:mm:ss "))
            : log.AddJsonConsole(line => (line.UseUtcTimestamp, line.TimestampFormat) = (true, "O"));

        builder.Services.AddSingleton<ExchangeMetrics>().AddHealthChecks().AddCheck<DatabaseCheck>("database");
        if (MetricsExport.IsOn(builder.Configuration))
        {
            builder.Services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("clockx").AddEnvironmentVariableDetector())
                .WithMetrics(metrics => metrics
                    .AddMeter(ExchangeMetrics.MeterName, "System.Runtime")
                    .AddMeter("Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Server.Kestrel")
                    .AddOtlpExporter(MetricsExport.Prepare(builder.Configuration)));
        }
    }

    public static void MapHealth(this WebApplication app) => app.MapHealthChecks("/health", new HealthCheckOptions
    {
        ResponseWriter = (context, report) =>
            context.Response.WriteAsJsonAsync(new { status = report.Status == HealthStatus.Healthy ? "healthy" : "unhealthy" }),
    });

    private sealed class DatabaseCheck(Database database) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
        {
            await database.Read(db => db.Markets.AnyAsync(cancellationToken));
            return HealthCheckResult.Healthy();
        }
    }
}
