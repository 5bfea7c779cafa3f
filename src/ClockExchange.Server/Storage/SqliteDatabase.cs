using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace ClockExchange.Server.Storage;

/// <summary>One file in a data folder, with a write-ahead log that is synced at every commit.</summary>
internal sealed class SqliteDatabase : Database
{
    public const string FileName = "exchange.db";

    private const int ConstraintFailed = 19;

    // SQLite has one writer, and would make the others sleep and poll.
    private readonly SemaphoreSlim writer = new(1);
    private readonly string path;
    private FileStream? folderLock;

    public SqliteDatabase(string folder, params IInterceptor[] interceptors)
        : base(new DbContextOptionsBuilder<ExchangeDb>()
            .UseSqlite(Address(Path.Combine(folder, FileName)))
            .AddInterceptors([FullSync.Instance, .. interceptors])) => path = Path.Combine(folder, FileName);

    public static string Address(string path) =>
        new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(path) }.ToString();

    /// <summary>A new data folder is for its owner alone, since it holds every member's answers.</summary>
    public static void CreateFolder(string folder) => _ = OperatingSystem.IsWindows()
        ? Directory.CreateDirectory(folder)
        : Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);

    /// <summary>So is a new database, in a folder that was there before too. SQLite gives its log the same rights.</summary>
    public static void CreateFile(string path)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(path))
        {
            var owner = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            File.Open(path, new FileStreamOptions { Mode = FileMode.Append, Access = FileAccess.Write, UnixCreateMode = owner })
                .Dispose();
        }
    }

    /// <summary>Also takes the folder for this process, until it is disposed or dies.</summary>
    public override async Task Migrate()
    {
        folderLock ??= LockFolder();
        try
        {
            // EF Core's own lock is a row, which would outlive a process killed during a migration and block every start.
            // A new file gives back the room that packing frees. In one from before that setting, later writes take the room.
            await Read(db => db.Database.ExecuteSqlRawAsync(
                "PRAGMA auto_vacuum = FULL; PRAGMA journal_mode = WAL; DROP TABLE IF EXISTS __EFMigrationsLock"));
            await base.Migrate();
        }
        catch (SqliteException error)
        {
            throw new SetupException($"{path}: the database cannot be opened. {error.Message}");
        }
    }

    public override async Task<T> Write<T>(Func<ExchangeDb, Task<T>> work, string? conflict = null)
    {
        await writer.WaitAsync();
        try
        {
            return await base.Write(work, conflict);
        }
        finally
        {
            writer.Release();
        }
    }

    public override async Task Put(ExchangeDb db, IReadOnlyList<ReadingRow> rows)
    {
        await using var command = ((SqliteConnection)db.Database.GetDbConnection()).CreateCommand();
        command.CommandText = "INSERT OR REPLACE INTO Readings (Market, Day, Member, Content) VALUES ($a, $b, $c, $d)";
        var market = command.Parameters.Add("$a", SqliteType.Text);
        var day = command.Parameters.Add("$b", SqliteType.Text);
        var member = command.Parameters.Add("$c", SqliteType.Text);
        var content = command.Parameters.Add("$d", SqliteType.Blob);
        foreach (var row in rows)
        {
            market.Value = row.Market;
            day.Value = row.Day;
            member.Value = row.Member;
            content.Value = row.Content;
            await command.ExecuteNonQueryAsync();
        }
    }

    public override void Dispose()
    {
        // Closing the last connection folds the log into the file.
        using var connection = new SqliteConnection(Address(path));
        SqliteConnection.ClearPool(connection);
        folderLock?.Dispose();
        writer.Dispose();
    }

    protected override bool IsDuplicate(Exception error) => error is SqliteException { SqliteErrorCode: ConstraintFailed };

    private FileStream LockFolder()
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var lockFile = Path.Combine(folder, "server.lock");
        try
        {
            CreateFolder(folder);
            CreateFile(path);
            return new(lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SetupException(error is IOException && File.Exists(lockFile)
                ? $"{folder}: another server is using this data folder."
                : $"{folder}: this cannot be the data folder. {error.Message}");
        }
    }
}
