namespace ClockExchange.Studies.Days;

/// <summary>One day or many: the first in full, and the totals of every day and every member.</summary>
public sealed class Period
{
    private readonly List<DaySummary> days = [];
    private readonly SortedSet<string> inconsistent = new(StringComparer.Ordinal);

    /// <param name="clearings">At least one, all of the same members.</param>
    public Period(IEnumerable<Clearing> clearings)
    {
        var log = new WarningLog();
        using var each = clearings.GetEnumerator();
        First = each.MoveNext() ? each.Current : throw new ArgumentException("A period has at least one day.", nameof(clearings));
        Members = [.. First.Members.Select(member => new MemberTotals(member.Award.Name))];
        do
        {
            var clearing = each.Current;
            days.Add(new(clearing));
            log.Add(clearing.Scenario.Day?.Date, clearing.Scenario.Warnings);
            inconsistent.UnionWith(clearing.Outcome.Inconsistent);
            foreach (var (totals, day) in Members.Zip(clearing.Members))
            {
                totals.Add(clearing.Outcome, day);
            }
        }
        while (each.MoveNext());

        Warnings = log.Lines();
    }

    public Clearing First { get; }

    public IReadOnlyList<DaySummary> Days => days;

    /// <summary>In the order of the scenario.</summary>
    public ImmutableArray<MemberTotals> Members { get; }

    /// <summary>One for each member, rounded once for the whole period.</summary>
    public PeriodBill[] Statements => field ??= PeriodBill.For(Members, ExternalCost);

    public string[] Warnings { get; }

    /// <summary>The members whose answers fit no value function on some day.</summary>
    public IReadOnlyCollection<string> Inconsistent => inconsistent;

    public bool HasHouseholds => Members.Any(member => member.CostAlone is not null);

    public double ExternalCost => days.Sum(day => day.ExternalCost);

    public double Welfare => days.Sum(day => day.Welfare);

    /// <summary>
    /// The sum of the days' bounds, each for the states that its day began with; null unless every day has one.
    /// </summary>
    public double? WelfareLossBound => days.Aggregate((double?)0, (sum, day) => sum + day.WelfareLossBound);

    public Flows Energy => days.Aggregate(default(Flows), (sum, day) => sum + day.Energy);

    /// <summary>What the households' bills add up to, and what they save.</summary>
    public (decimal Cost, decimal Saving) Billed =>
        (Statements.Sum(each => each.Saving is null ? 0 : each.Total), Statements.Sum(each => each.Saving ?? 0));
}
