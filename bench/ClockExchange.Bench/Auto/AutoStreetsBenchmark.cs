using System.Globalization;
using ClockExchange.Solvers;
using ClockExchange.Studies;
using ClockExchange.Studies.FullInformation;

namespace ClockExchange.Bench.Auto;

internal sealed class AutoStreetsBenchmark : IBenchmark
{
    private const int Rounds = 20;

    /// <summary>If the optimum is not proven by then, a bound on it stands in, which understates the share.</summary>
    private const int SecondsForOptimum = 25;

    public string Name => "auto-streets";

    public string Description => "The share of the possible saving that 20 rounds win on hard streets 1 to 15, or those given.";

    public void Run(string[] args)
    {
        var seeds = args.Select(seed => int.Parse(seed, CultureInfo.InvariantCulture));
        foreach (var seed in args.Length > 0 ? seeds : Enumerable.Range(1, 15))
        {
            var street = new MixedStreet(seed).Draw();
            Clearing? clearing = null;
            var seconds = Measure.CpuSeconds(() =>
                clearing = Clearing.Run(street, "auto", new(), new() { Options = new() { MaxRounds = Rounds } }));
            var optimum = Optimum.Find(new(street, Balance.External, Environment.ProcessorCount), new Deadline(SecondsForOptimum));
            var savings = new Savings([clearing!], [optimum.UpperBound!.Value]);
            Console.WriteLine(
                $"Street {seed}, where {street.Members.Count(home => !home.AcceptsMixes)} homes accept no mixes: {seconds:F1} s; "
                + $"it {savings}; the search for the optimum ended as {optimum.Status}");
        }
    }
}
