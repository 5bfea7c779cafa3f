using ClockExchange.Series;

namespace ClockExchange.Scenarios.Documents;

/// <summary>Collects what is wrong with a file, so that the user hears all of it at once.</summary>
/// <param name="file">The file.</param>
/// <param name="mayStop">Whether a great many problems end the reading.</param>
public sealed class Problems(string file, bool mayStop = true)
{
    private const int Most = 100;

    private readonly List<(int Line, string Message)> found = [];

    public int Count => found.Count;

    public static string Describe(string file, int line, string place, string cause) =>
        $"{file}:{line}: {(place.Length > 0 ? place + ": " : "")}{cause.TrimEnd('.')}{(cause.EndsWith('?') ? "" : ".")}";

    public void Add(int line, string place, string cause)
    {
        found.Add((line, Describe(file, line, place, cause)));
        if (found.Count == Most && mayStop)
        {
            throw Refusal($"{file}: reading stopped after {Most} problems.");
        }
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            throw Refusal();
        }
    }

    private InputException Refusal(params string[] closing) =>
        new([.. found.OrderBy(problem => problem.Line).Select(problem => problem.Message).Distinct(), .. closing]);
}
