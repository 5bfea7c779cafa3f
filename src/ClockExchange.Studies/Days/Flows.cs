namespace ClockExchange.Studies.Days;

/// <summary>Where the members' volumes came from and went to. Own suppliers count as the grid.</summary>
/// <param name="Local">What passed from member to member.</param>
/// <param name="Imported">What came from the grid.</param>
/// <param name="Exported">What went to the grid.</param>
/// <param name="ImportedAlone">What the households would have imported without the market.</param>
public readonly record struct Flows(double Local, double Imported, double Exported, double ImportedAlone)
{
    /// <summary>The flows of each product.</summary>
    public static Flows[] Of(Clearing clearing)
    {
        var external = clearing.Outcome.ExternalPackage;
        Flows[] flows =
            [.. external.Select(volume => new Flows(-Math.Max(0, volume), Math.Max(0, volume), Math.Max(0, -volume), 0))];
        foreach (var (award, _, home) in clearing.ByName)
        {
            for (var j = 0; j < flows.Length; j++)
            {
                var (own, alone) = j < home?.Plan.Meter.Length
                    ? (home.Plan.Meter[j] - award.Package[j], home.Alone.Meter[j])
                    : (0, 0);
                flows[j] += new Flows(Math.Max(0, award.Package[j]), Math.Max(0, own), Math.Max(0, -own), Math.Max(0, alone));
            }
        }

        return Array.ConvertAll(flows, flow => flow with { Local = flow.Local > 1e-9 ? flow.Local : 0 });
    }

    public static Flows operator +(Flows left, Flows right) => new(
        left.Local + right.Local, left.Imported + right.Imported, left.Exported + right.Exported,
        left.ImportedAlone + right.ImportedAlone);
}
