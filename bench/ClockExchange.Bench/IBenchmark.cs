namespace ClockExchange.Bench;

/// <summary>A measurement that prints its figures beside a baseline from the same run. The program finds every one.</summary>
internal interface IBenchmark
{
    string Name { get; }

    string Description { get; }

    void Run(string[] args);
}
