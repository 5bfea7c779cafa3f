using ClockExchange.Server.Access;
using ClockExchange.Server.Storage;
using ClockExchange.Server.Storage.Postgres;
using Microsoft.Data.Sqlite;

namespace ClockExchange.Server.Hosting;

/// <summary>What an operator does to a data folder from the command line. Only a move needs the server stopped.</summary>
public static class DataFolder
{
    /// <summary>Makes another token for the operator of all markets, and the database if there is none.</summary>
    public static async Task<string> NewOperatorToken(string folder, string? postgres = null)
    {
        using Database database = postgres is null ? new SqliteDatabase(folder) : new PostgresDatabase(postgres);
        if (!(database is PostgresDatabase remote ? await remote.HasTables() : HasDatabase(folder)))
        {
            await database.Migrate();
        }

        return (await new Tokens(new(database, TimeProvider.System), TimeProvider.System).Issue(null, null)).Token!;
    }

    /// <inheritdoc cref="Relocation.Run"/>
    public static async Task<(string Table, long Rows)[]> MoveTo(string folder, string postgres, CancellationToken cancellation)
    {
        RequireDatabase(folder);
        using var source = new SqliteDatabase(folder);
        using var target = new PostgresDatabase(postgres);
        return await Relocation.Run(source, target, cancellation);
    }

    /// <summary>
    /// Writes the database as it is at one moment into a new data folder. The server goes on writing meanwhile.
    /// </summary>
    /// <exception cref="SetupException">There is no database, or the target has one already.</exception>
    public static string BackUp(string folder, string target)
    {
        var (source, copy) = (Path.Combine(folder, SqliteDatabase.FileName), Path.Combine(target, SqliteDatabase.FileName));
        RequireDatabase(folder);
        if (HasDatabase(target))
        {
            throw new SetupException($"{copy}: this exists already, and a backup never replaces a database. Name a new folder.");
        }

        SqliteDatabase.CreateFolder(target);
        var draft = Path.Combine(target, $".clockx-{Guid.NewGuid():N}.tmp");
        try
        {
            SqliteDatabase.CreateFile(draft);
            Copy(source, draft);
            File.Move(draft, copy);
            return copy;
        }
        catch (SqliteException error)
        {
            throw new IOException($"{source}: cannot copy this to {target}. {error.Message}", error);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static bool HasDatabase(string folder) => File.Exists(Path.Combine(folder, SqliteDatabase.FileName));

    private static void RequireDatabase(string folder)
    {
        if (!HasDatabase(folder))
        {
            throw new SetupException($"{folder}: this is no data folder, since it has no {SqliteDatabase.FileName}.");
        }
    }

    private static void Copy(string source, string draft)
    {
        using (var connection = new SqliteConnection(SqliteDatabase.Address(source) + ";Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand("VACUUM INTO $draft", connection);
            command.Parameters.AddWithValue("$draft", Path.GetFullPath(draft));
            command.ExecuteNonQuery();
        }

        using var written = new FileStream(draft, FileMode.Open, FileAccess.Write);
        written.Flush(flushToDisk: true);
    }
}
