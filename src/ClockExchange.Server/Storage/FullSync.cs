using System.Data.Common;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Diagnostics;
using SQLitePCL;

namespace ClockExchange.Server.Storage;

/// <summary>
/// On macOS a plain sync leaves a commit in the drive's cache, where a power cut loses it. This has each connection to SQLite
/// flush that too. Other systems ignore the setting. It also has what is deleted overwritten, such as the name of a former member.
/// </summary>
internal sealed class FullSync : DbConnectionInterceptor
{
    public static FullSync Instance { get; } = new();

    public override void ConnectionOpened(DbConnection connection, ConnectionEndEventData eventData)
    {
        var handle = ((SqliteConnection)connection).Handle;
        SqliteException.ThrowExceptionForRC(raw.sqlite3_exec(handle, "PRAGMA fullfsync = ON; PRAGMA secure_delete = ON"), handle);
    }

    public override Task ConnectionOpenedAsync(
        DbConnection connection, ConnectionEndEventData eventData, CancellationToken cancellationToken = default)
    {
        ConnectionOpened(connection, eventData);
        return Task.CompletedTask;
    }
}
