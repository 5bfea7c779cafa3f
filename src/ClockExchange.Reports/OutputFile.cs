using ClockExchange.Series;

namespace ClockExchange.Reports;

/// <summary>A file to be written, and how to write it.</summary>
public sealed record OutputFile(string Path, Action<Stream> Write)
{
    /// <summary>Refuses a folder that cannot be one, before any work is spent on its files.</summary>
    public static void CheckFolder(string folder)
    {
        for (var path = folder; !string.IsNullOrEmpty(path); path = System.IO.Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new InputException($"{folder}: cannot write here, because {path} is a file and not a folder.");
            }
        }
    }

    /// <summary>The same, and fails at once where the folder may not be written to or made.</summary>
    public static void CheckWritable(string folder)
    {
        CheckFolder(folder);
        var nearest = new DirectoryInfo(folder);
        while (nearest is { Exists: false, Parent: { } parent })
        {
            nearest = parent;
        }

        try
        {
            File.Create(DraftIn(nearest), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{folder}: cannot write here, because no file can be made in {nearest.FullName}.", error);
        }
    }

    /// <summary>Writes every file beside its place, then moves them all in. A failure leaves all the old ones.</summary>
    public static void WriteAll(IEnumerable<OutputFile> files, CancellationToken cancellation)
    {
        var staged = new List<(string Draft, string Path)>();
        var moved = new Stack<(string Path, string? Old)>();
        var current = "";
        try
        {
            foreach (var (path, write) in files)
            {
                current = path;
                var target = Resolve(path);
                var folder = Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target) ?? target);
                var draft = DraftIn(folder);
                using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write);
                staged.Add((draft, target));
                write(stream);
                stream.Flush(flushToDisk: true);
                cancellation.ThrowIfCancellationRequested();
            }

            foreach (var (draft, path) in staged)
            {
                current = path;
                moved.Push((path, MoveIn(draft, path, keepOld: moved.Count < staged.Count - 1)));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            PutBack(moved);
            throw new IOException($"{current}: cannot write the file. {error.Message}", error);
        }
        finally
        {
            staged.ForEach(file => File.Delete(file.Draft));
        }

        foreach (var old in moved.Select(file => file.Old).OfType<string>())
        {
            File.Delete(old);
        }
    }

    public OutputFile In(string folder) => this with { Path = System.IO.Path.Combine(folder, Path) };

    private static string DraftIn(DirectoryInfo folder) =>
        System.IO.Path.Combine(folder.FullName, $".clockx-{Guid.NewGuid():N}.tmp");

    /// <summary>Returns where the old file is kept. On Windows, a later move fails if a program such as Excel has its file open.</summary>
    private static string? MoveIn(string draft, string path, bool keepOld)
    {
        if (!keepOld || !File.Exists(path))
        {
            File.Move(draft, path, overwrite: true);
            return null;
        }

        var old = draft + ".old";
        File.Replace(draft, path, old, ignoreMetadataErrors: true);
        return old;
    }

    private static void PutBack(IEnumerable<(string Path, string? Old)> moved)
    {
        foreach (var (path, old) in moved)
        {
            if (old is null)
            {
                File.Delete(path);
            }
            else
            {
                File.Move(old, path, overwrite: true);
            }
        }
    }

    /// <summary>The file that a path leads to. A draft moved onto a link or a device would replace it.</summary>
    private static string Resolve(string path)
    {
        var file = new FileInfo(path);
        var target = (file.LinkTarget is null ? null : file.ResolveLinkTarget(returnFinalTarget: true)?.FullName)
            ?? file.FullName;
        var isDevice =
            (target.StartsWith("/dev/", StringComparison.Ordinal) && !target.StartsWith("/dev/shm/", StringComparison.Ordinal))
            || target.StartsWith("/proc/", StringComparison.Ordinal);
        return isDevice || Directory.Exists(target)
            ? throw new InputException(
                $"{path}: cannot write here, because this is a {(isDevice ? "device" : "folder")} and not a file.")
            : target;
    }
}
