namespace ClockExchange.Series;

/// <summary>
/// Decides whose each series of a file is and what it is to them, and keeps one of those that repeat each other.
/// </summary>
internal sealed class FlowAssignment(FileSurvey survey, MeterFileOptions given)
{
    private const string RoleHint =
        "nothing says whether it is an import or an export. If it is one, give --role import or export.";

    /// <summary>Sunshine at night is below this share of that at midday, and lasts for at least so many intervals.</summary>
    private const double DarkShare = 0.01;
    private const int FewestSunny = 4;

    /// <summary>No roof gives more at night than this share of what it gives at midday, even with a battery.</summary>
    private const double NightlyShare = 0.3;
    private const int MostColumnsOfMeter = 24;

    private readonly string stem = Path.GetFileNameWithoutExtension(survey.Path);

    public List<Flow> Assign(List<Candidate> candidates)
    {
        candidates = WithoutTotalOfHomes(WithoutPowers(WithoutRemainders(candidates)));
        var assigned = HoldsManyHomes(candidates) ? OfManyHomes(candidates) : OfOneHome(candidates);
        return [.. assigned.GroupBy(each => (each.Flow.Owner, each.Flow.Role)).SelectMany(rivals => Choose([.. rivals]))];
    }

    /// <summary>A file is one meter's, unless it has a role for several names or ids, and for none without a name.</summary>
    private static bool HoldsManyHomes(List<Candidate> candidates)
    {
        var hasNameless = candidates.Exists(each => each.Flow.OwnWords == "");
        var hasManyIds = candidates.GroupBy(each => each.Flow.Role)
            .Any(role => role.DistinctBy(each => each.Flow.MeterId).Count() > 1);
        var hasManyNames = candidates.GroupBy(each => each.Flow.Role)
            .Any(role => role.DistinctBy(each => each.Flow.OwnWords).Count() > 1);
        return (hasManyIds && candidates.TrueForAll(each => each.Flow.MeterId is not null)) || (hasManyNames && !hasNameless);
    }

    /// <summary>What a community left of a flow stands for that flow only if the file does not have it whole.</summary>
    private List<Candidate> WithoutRemainders(List<Candidate> candidates)
    {
        static bool Gives(Candidate each) => each.Flow.Role is FlowRole.Export or FlowRole.Solar;

        var remainders = candidates.FindAll(each => Vocabulary.IsRemainder(each.Name) && candidates.Exists(whole =>
            whole.Flow.Role is not null && whole.Sum > 0 && Gives(whole) == Gives(each) && !Vocabulary.IsRemainder(whole.Name)));
        LeaveOut(remainders, "this is what a community left of another flow.");
        return [.. candidates.Except(remainders)];
    }

    /// <summary>
    /// Under a unit given for the whole file, the kW beside the kWh would pass for a neighbour with four times as much.
    /// </summary>
    private List<Candidate> WithoutPowers(List<Candidate> candidates)
    {
        var unstated = candidates.Count <= MostColumnsOfMeter ? candidates.FindAll(each => !each.StatesUnit) : [];
        var powers =
            unstated.FindAll(each => !IsNamedAsHome(each) && unstated.Exists(energy => each.Flow.IsPowerOf(energy.Flow)));
        LeaveOut(powers, "this is another column's energy, as power.");
        return [.. candidates.Except(powers)];
    }

    private List<Candidate> WithoutTotalOfHomes(List<Candidate> candidates)
    {
        var totals = candidates.FindAll(
            each => Owners.NamesSum(each.Name) && (each.Flow.OwnWords == "" || Owners.NamesSum(each.Flow.OwnWords)));
        var rest = candidates.Except(totals).ToList();
        if (totals.Count == 0 || !HoldsManyHomes(rest))
        {
            return candidates;
        }

        // Beside a home's appliances, which do not add up to it, the total is the home's meter.
        var areHomes = rest.TrueForAll(IsNamedAsHome) || totals.Exists(total => Totals.IsSum(
            total.Sum, rest.Where(each => total.Flow.Role is null || each.Flow.Role is null || each.Flow.Role == total.Flow.Role)
                .Sum(each => each.Sum)));
        if (!areHomes)
        {
            return candidates;
        }

        totals.ForEach(total => survey.LeaveOut(total.Name, "this is the total of the others."));
        return rest;
    }

    private static bool IsNamedAsHome(Candidate each) => each.IsLabelledAsHome || Owners.NamesHome(each.Flow.OwnWords)
        || Owners.IdIn(each.Name) is not null || (each.Flow.OwnWords.All(char.IsAsciiDigit) && Owners.NamesHome(each.Name));

    private List<Candidate> OfManyHomes(List<Candidate> candidates)
    {
        var assigned = new List<Candidate>();
        var hasIds = candidates.DistinctBy(each => each.Flow.MeterId).Count() > 1;
        foreach (var each in candidates)
        {
            var role = each.Flow.Role ?? each.OuterRole ?? ExportByName(each) ?? given.Role;
            if (role is null && !IsNamedAsHome(each))
            {
                survey.LeaveOut(each.Name, RoleHint);
                continue;
            }

            var words = each.Flow.OwnWords;
            var isNumber = words.All(char.IsAsciiDigit) && Owners.IdIn(words) is null;
            var owner = isNumber ? $"meter {words}".Trim() : words;
            var flow = each.Flow with { Role = role, Owner = owner, MeterId = hasIds ? each.Flow.MeterId : null };
            flow = hasIds && flow.MeterId is { } id ? flow with { Owner = id } : flow;
            assigned.Add(each with { Flow = role is null ? ByShape(each, flow) : flow });
        }

        return assigned;
    }

    private List<Candidate> OfOneHome(List<Candidate> candidates)
    {
        var assigned = new List<Candidate>();
        var named = candidates.Select(each => each.Flow.Role).OfType<FlowRole>().ToHashSet();
        var hasImport = named.Contains(FlowRole.Import) || named.Contains(FlowRole.Load);
        var isOneSeries = candidates.DistinctBy(each => (each.Flow.Role, each.Flow.OwnWords)).Count() == 1;
        foreach (var each in candidates)
        {
            if (each.Flow.Role is { } role)
            {
                assigned.Add(each with { Flow = isOneSeries ? Corrected(each, role) : each.Flow });
                continue;
            }

            // A unit that was only given for all files does not show that a column with a name of its own is a meter.
            var outer = named.Count == 0 ? each.OuterRole ?? ExportByName(each) : null;
            var isMeter = each.Flow.OwnWords == ""
                || (isOneSeries && (each.StatesUnit || outer is not null || IsNamedAsHome(each)));
            var isOpen = isOneSeries || (!hasImport && !candidates.Exists(other => other.Flow is { Role: null, OwnWords: "" }));
            if (isMeter && (!hasImport || (!named.Contains(FlowRole.Export) && LooksSolar(each))))
            {
                var stated = outer is null ? (hasImport ? null : given.Role) : Questioned(each, outer.Value);
                assigned.Add(each with { Flow = stated is null ? ByShape(each, each.Flow) : each.Flow with { Role = stated } });
            }
            else if (isOpen && given.Role is not null)
            {
                assigned.Add(each with { Flow = each.Flow with { Role = given.Role } });
            }
            else
            {
                survey.LeaveOut(each.Name, isOpen ? RoleHint : "it is not named as an import, an export, a load or solar.");
            }
        }

        return assigned;
    }

    /// <summary>Some portals head the feed-in as consumption too, and only the file's name and the sun say otherwise.</summary>
    private Flow Corrected(Candidate each, FlowRole role)
    {
        if (role is FlowRole.Export or FlowRole.Solar || !LooksSolar(each))
        {
            return each.Flow;
        }

        var outer = each.OuterRole is FlowRole.Export or FlowRole.Solar ? each.OuterRole : ExportByName(each);
        survey.Doubts.Add($"{survey.Path}: {Spelling.Quote(each.Name)} is 0 at night and high at midday, " + (outer is null
            ? "but is read as consumption, as its name says. If it is feed-in, put that word in the file's name."
            : "so it is read as feed-in, as the file's name says."));
        return each.Flow with { Role = outer ?? role };
    }

    /// <summary>A word in a title or a file's name is weak evidence, so feed-in that ignores the sun is pointed out.</summary>
    private FlowRole Questioned(Candidate each, FlowRole outer)
    {
        var profile = DayProfile.Of(each.Flow.Series.Readings(), given.Zone);
        if (outer is FlowRole.Import or FlowRole.Load || !(profile.Night > NightlyShare * profile.Midday))
        {
            return outer;
        }

        survey.Doubts.AddRange(given.Role is not null ? [] :
        [
            $"{survey.Path}: {Spelling.Quote(each.Name)} goes on all night, but is read as feed-in, "
            + "as a title or the file's name says. "
            + "Give --role import if it is not.",
        ]);
        return given.Role ?? outer;
    }

    private FlowRole? ExportByName(Candidate each) => Vocabulary.SaysExport(stem) && LooksSolar(each) ? FlowRole.Export : null;

    /// <summary>A meter that names no direction imports, unless it follows the sun.</summary>
    private Flow ByShape(Candidate each, Flow flow)
    {
        var isSolar = LooksSolar(each);
        if (isSolar)
        {
            survey.Doubts.Add(
                $"{survey.Path}: {Spelling.Quote(each.Name)} names no direction, and is read as feed-in, since it is 0 "
                + "at night and high at midday. Give --role import if it is not.");
        }

        return flow with { Role = isSolar ? FlowRole.Export : FlowRole.Import, IsRoleAssumed = true };
    }

    private bool LooksSolar(Candidate each)
    {
        var readings = each.Flow.Series.Readings();
        var profile = DayProfile.Of(readings, given.Zone);
        return profile.Night < DarkShare * profile.Midday && readings.Count(reading => reading.Value > 0) >= FewestSunny;
    }

    /// <summary>
    /// The one series that stands for a household's role, among a counter, a daily table, a total and its parts.
    /// </summary>
    private List<Flow> Choose(List<Candidate> rivals)
    {
        var best = rivals.GroupBy(each => (each.Sum == 0, each.Flow.Phase != "", each.Flow.Preference))
            .MinBy(tier => tier.Key)!.OrderByDescending(each => each.Sum).ToList();
        var chosen = best[0];
        var others = best[1..].FindAll(other => other.Flow.Overlaps(chosen.Flow) && !other.Flow.AgreesWith(chosen.Flow));
        var sheets = best.ConvertAll(each => Owners.InFileName(each.Flow.Options.Sheet ?? ""));
        if (others.Count > 0 && sheets.Distinct().Count() == best.Count && sheets.TrueForAll(IsOwnSheetName))
        {
            LeaveOut(rivals.Except(best), "it repeats another series.");
            return [.. best.Zip(sheets, (each, sheet) => each.Flow with { Owner = sheet })];
        }

        if (!others.TrueForAll(other => chosen.Flow.Contains(other.Flow)))
        {
            LeaveOut(
                rivals, "they differ, and nothing says which is the meter's. Remove the others, or add the right one by hand.");
            return [];
        }

        var apart = rivals.FindAll(other => !other.Flow.Overlaps(chosen.Flow));
        LeaveOut(apart, "it covers other days in a table of its own. Save each table as a file, to have them joined.");
        LeaveOut(rivals.Except(apart).Except([chosen]), $"it repeats {Spelling.Quote(chosen.Name)}, or a part of it.");
        return [chosen.Flow];

        static bool IsOwnSheetName(string name) =>
            name != "" && !Words.Has(name, Words.Set("table sheet tab tabelle blad feuil feuille hoja foglio"));
    }

    private void LeaveOut(IEnumerable<Candidate> candidates, string reason)
    {
        foreach (var each in candidates)
        {
            survey.LeaveOut(each.Flow.Options.Sheet is { } sheet ? $"{each.Name} in {sheet}" : each.Name, reason);
        }
    }
}
