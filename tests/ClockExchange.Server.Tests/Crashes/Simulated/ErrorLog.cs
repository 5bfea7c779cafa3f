using ClockExchange.Server.Storage;
using Microsoft.Extensions.Logging;

namespace ClockExchange.Server.Tests.Crashes.Simulated;

/// <summary>Keeps the logged errors that no injected fault explains. A retry would otherwise hide them.</summary>
internal sealed class ErrorLog : ILoggerFactory, ILogger
{
    public List<Exception> Unexplained { get; } = [];

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (exception is not (null or StaleOwnerException) && !Database.IsFailure(exception))
        {
            Unexplained.Add(exception);
        }
    }

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => Unexplained.Clear();
}
