using ClockExchange.Scenarios;
using ClockExchange.Series;

namespace ClockExchange.Studies.Experiments;

public static class MarketFolder
{
    /// <summary>Every market in a folder and below it, from the smallest, each named by its path within the folder.</summary>
    /// <exception cref="InputException">There is none, or one is wrong.</exception>
    public static Scenario[] Load(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                $"{folder}: {(File.Exists(folder) ? "this is a file, not a folder" : "there is no such folder")}.");
        }

        // Hidden files are skipped, such as the ._ copies that macOS leaves.
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 8 };
        Scenario[] markets =
        [
            .. Directory.EnumerateFiles(folder, "*", search)
                .Where(path => Path.GetExtension(path).ToUpperInvariant() is ".JSON" or ".YAML" or ".YML")
                .Order(StringComparer.Ordinal)
                .Select(path => ScenarioFile.Load(path) with { Name = Path.GetRelativePath(folder, path).Replace('\\', '/') })
                .OrderBy(market => (market.Products.Length, market.Members.Length)),
        ];
        return markets.Length > 0 ? markets : throw new InputException($"{folder}: the folder holds no .json or .yaml file.");
    }
}
