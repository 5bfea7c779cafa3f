using ClockExchange.Scenarios.Documents;
using ClockExchange.Scenarios.Instances;

namespace ClockExchange.Scenarios;

/// <summary>Opens any file that describes a market.</summary>
internal static class ScenarioFile
{
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static Scenario Load(string path)
    {
        var text = InputFile.ReadText(path, InputLimits.InstanceBytes);
        return InstanceReader.Read(path, new JsonEntries(path, text).Read());
    }
}
