namespace ClockExchange.Tests.Support;

/// <summary>Finds the files of this checkout, and the reference data beside it.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string File(string path) => Path.Combine(Root, path);

    /// <summary>A path in <c>../shared</c>. The calling test is skipped where that folder is absent.</summary>
    public static string Shared(string path)
    {
        var shared = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Assert.SkipUnless(
            Directory.Exists(Path.Combine(shared, "paper")), "The reference data in ../shared is not on this machine.");
        return Path.Combine(shared, path);
    }

    /// <summary>One of the authors' instances, such as <c>random6_40/0</c>.</summary>
    public static string Instance(string name) => Shared($"paper/instances/{name}.json");

    private static string FindRoot(string? folder) =>
        folder is null ? throw new InvalidOperationException("The tests must run inside the checkout.")
        : System.IO.File.Exists(Path.Combine(folder, "ClockExchange.slnx")) ? folder
        : FindRoot(Path.GetDirectoryName(folder));
}
