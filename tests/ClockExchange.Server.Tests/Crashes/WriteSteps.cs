using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace ClockExchange.Server.Tests.Crashes;

/// <summary>Reports each step of a write: a statement in a transaction, a commit, and the news that it has succeeded.</summary>
internal sealed class WriteSteps : DbTransactionInterceptor
{
    /// <summary>It throws to make the step fail.</summary>
    public Action? OnStep { get; set; }

    public IInterceptor[] Interceptors => [this, new Statements(this)];

    public override ValueTask<InterceptionResult> TransactionCommittingAsync(
        DbTransaction transaction, TransactionEventData eventData, InterceptionResult result, CancellationToken cancellationToken) =>
        Step(result);

    public override Task TransactionCommittedAsync(
        DbTransaction transaction, TransactionEndEventData eventData, CancellationToken cancellationToken) => Step(0).AsTask();

    private ValueTask<T> Step<T>(T result)
    {
        OnStep?.Invoke();
        return new(result);
    }

    private sealed class Statements(WriteSteps steps) : DbCommandInterceptor
    {
        public override ValueTask<InterceptionResult<int>> NonQueryExecutingAsync(
            DbCommand command, CommandEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken) =>
            command.Transaction is null ? new(result) : steps.Step(result);

        public override ValueTask<InterceptionResult<DbDataReader>> ReaderExecutingAsync(
            DbCommand command, CommandEventData eventData, InterceptionResult<DbDataReader> result,
            CancellationToken cancellationToken) =>
            command.Transaction is null ? new(result) : steps.Step(result);
    }
}
