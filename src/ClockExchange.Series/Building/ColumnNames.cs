namespace ClockExchange.Series;

/// <summary>What the text of <c>--column</c> names: columns, labels of rows, their sum, or a difference.</summary>
internal static class ColumnNames
{
    private const string Minus = " - ";

    /// <summary>
    /// The columns that fit a name best. The higher rows of a header count where the names alone do not settle it.
    /// </summary>
    public static List<ValueColumn> Columns(SeriesFile file, string name)
    {
        if (Array.FindAll(file.Values, column => column.Meter?.Id == name) is [_, ..] ofMeter)
        {
            return [.. ofMeter];
        }

        var found = Words.Match(name, file.Values, column => column.Name);
        if (found.Count == 1 || file.Values.All(column => column.Above == ""))
        {
            return found;
        }

        var fully = Words.Match(name, file.Values, column => column.FullName);
        return found.Count == 0 || fully.Count == 1 ? fully : found;
    }

    public static List<int> Labels(LabelColumn label, string value) =>
        Words.Match(value, [.. Enumerable.Range(0, label.Texts.Count)], id => label.Texts[id]);

    /// <summary>The names that a plus joins, unless it is part of a header. Without a sum, there are none.</summary>
    public static string[] Summands(SeriesFile file, string name)
    {
        var parts = name.Split(name.Contains(" + ", StringComparison.Ordinal) ? " + " : "+");
        if (parts.Length == 1)
        {
            return [];
        }

        var isWritten = file.Values.Any(column => column.FullName.Contains(name, StringComparison.Ordinal))
            || file.Labels.Any(label => label.Texts.Contains(name));
        return !isWritten && parts.All(part => IsKnown(file, part)) ? parts : [];
    }

    /// <summary>The two sides of a name such as <c>import - export</c>, unless the minus is part of a header.</summary>
    public static (string Plus, string Minus)? Difference(SeriesFile file, string? name)
    {
        if (name is null || !name.Contains('-') || IsTerm(file, name))
        {
            return null;
        }

        // Without spaces the sign may be a hyphen, as in home-25, so both sides must be words for a direction.
        if (name.Split('-') is [var left, var right] && Vocabulary.RoleIn(left) is not null
            && Vocabulary.RoleIn(right) is not null)
        {
            return (left.Trim(), right.Trim());
        }

        var parts = name.Split(Minus);
        for (var count = 1; count < parts.Length; count++)
        {
            var plus = string.Join(Minus, parts[..count]);
            var minus = string.Join(Minus, parts[count..]);
            if (IsTerm(file, plus) && IsTerm(file, minus))
            {
                return (plus, minus);
            }
        }

        return null;
    }

    /// <summary>Lets import and export name a meter's two directions in any language.</summary>
    public static SeriesOptions WithDirectionNamed(SeriesFile file, SeriesOptions options)
    {
        FlowRole[] roles = options.Column?.ToUpperInvariant() switch
        {
            "IMPORT" => [FlowRole.Import, FlowRole.Load],
            "EXPORT" => [FlowRole.Export],
            _ => [],
        };
        if (roles.Length == 0 || IsKnown(file, options.Column!))
        {
            return options;
        }

        var choices = SeriesChoices.Of(file).FindAll(choice => Vocabulary.Objection(choice.Name) is null);
        var found = roles.Select(role => choices.FindAll(choice => choice.Role == role)).FirstOrDefault(list => list.Count > 0);
        return found is [var only] ? options with { Column = only.Column, Where = [.. options.Where, .. only.Where] } : options;
    }

    private static bool IsTerm(SeriesFile file, string name) => IsKnown(file, name) || Summands(file, name).Length > 0;

    private static bool IsKnown(SeriesFile file, string name) =>
        Columns(file, name).Count > 0 || file.Labels.Any(label => Labels(label, name).Count > 0);
}
