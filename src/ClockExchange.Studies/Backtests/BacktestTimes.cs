namespace ClockExchange.Studies.Backtests;

/// <summary>Where the processor time of a backtest went. It is that of the whole process, so it holds only on one thread.</summary>
internal sealed class BacktestTimes
{
    public static TimeSpan Now => Environment.CpuUsage.TotalTime;

    /// <summary>Forecasts, and each household's plan alone.</summary>
    public TimeSpan Expecting { get; set; }

    /// <summary>The auctions, from the first query to the awards.</summary>
    public TimeSpan Rounds { get; set; }

    /// <summary>Each household's schedule for its award.</summary>
    public TimeSpan Scheduling { get; set; }

    /// <summary>All of the days with the exchange: the three above, the hedge, delivery and bills.</summary>
    public TimeSpan Exchange { get; set; }
}
