using ClockExchange.Server.Members;
using ClockExchange.Server.Networks;
using ClockExchange.Server.Overviews;
using ClockExchange.Server.Readings;
using ClockExchange.Server.Statements;

namespace ClockExchange.Server.Api;

/// <summary>The routes of an operator's month: members, readings, statements and overviews.</summary>
internal static class MonthServices
{
    public static void AddMonthRoutes(this IServiceCollection services)
    {
        services.AddSingleton<Uploads>().AddSingleton<MeterUpload>().AddSingleton<IRoutes, ReadingRoutes>();
        services.AddSingleton<IRoutes, NetworkRoutes>();
        services.AddSingleton<Invitations>().AddSingleton<IRoutes, MemberRoutes>();
        services.AddSingleton<StatementStore>().AddSingleton<StatementIssuer>().AddSingleton<IRoutes, StatementRoutes>();
        services.AddSingleton<OverviewReader>().AddSingleton<Checklist>().AddSingleton<IRoutes, OverviewRoutes>();
    }
}
