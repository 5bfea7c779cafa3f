using System.Reflection;
using ClockExchange.Bench;

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
if (args.Length == 0 || all.Find(benchmark => benchmark.Name == args[0]) is not { } chosen)
{
    Console.Error.WriteLine($"Usage: {Assembly.GetEntryAssembly()?.GetName().Name} NAME");
    all.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}"));
    return 2;
}

chosen.Run(args[1..]);
return 0;
