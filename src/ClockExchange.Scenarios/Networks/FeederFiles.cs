using System.Collections.Concurrent;
using ClockExchange.Network;
using ClockExchange.Network.Pandapower;

namespace ClockExchange.Scenarios.Networks;

/// <summary>The feeders that a scenario has read, so that many days read each once. Threads may share it.</summary>
/// <param name="folder">Where relative paths start.</param>
internal sealed class FeederFiles(string folder)
{
    private readonly ConcurrentDictionary<string, Feeder> known = new();

    // Scenarios travel between systems, and both kinds of slash mean a folder in them.
    public Feeder Read(string file) => known.GetOrAdd(Path.Combine(folder, file.Replace('\\', '/')), PandapowerFile.Read);
}
