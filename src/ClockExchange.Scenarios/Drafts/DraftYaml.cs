using System.Text.Encodings.Web;
using System.Text.Json;
using ClockExchange.Series;

namespace ClockExchange.Scenarios.Drafts;

/// <summary>Writes households and references to files as lines of YAML.</summary>
/// <param name="folder">The folder that the scenario will be saved in.</param>
internal sealed class DraftYaml(string folder)
{
    /// <summary>A JSON string, which YAML reads as text whatever it holds.</summary>
    public static string Quote(string text) => "\"" + string.Concat(text.EnumerateRunes().Select(letter =>
        letter.IsBmp ? JsonEncodedText.Encode($"{letter}", JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value : $"{letter}"))
        + "\"";

    public IEnumerable<string> Member(DraftHome home)
    {
        yield return $"- name: {Quote(home.Name)}";
        if (home.HasBothRegisters)
        {
            yield return "  netted: false  # the meter counts import and export apart, also within a slot";
        }

        yield return "  devices:";
        foreach (var part in home.Parts)
        {
            var sign = part.Gives && part.Below > part.Above ? ", factor: -1" : "";
            var floor = part.Below > 0 && (sign == "" || part.Above > 0) ? ", atLeast: 0" : "";

            // What a meter recorded was fed in, whatever the price, and no auction can turn it down.
            var ending = part.First.Role == FlowRole.Export ? ", curtail: false}  # what the meter exported" : "}";
            yield return $"    - {{type: {(part.Gives ? "solar" : "load")}, profile: {Reference(part, sign + floor)}{ending}";
            if (home.IsNet && part.Below > 0)
            {
                var surplus = Reference(part, ", factor: -1, atLeast: 0");
                yield return $"    - {{type: solar, profile: {surplus}, curtail: false}}  # its surplus";
            }
        }
    }

    /// <param name="series">The series.</param>
    /// <param name="more">Further keys, each after a comma.</param>
    public string Reference(FoundSeries series, string more = "")
    {
        var options = series.Options;
        var files = Array.ConvertAll(
            series.Paths, path => Quote(Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/')));
        var conditions = options.Where.GroupBy(condition => condition.Column, condition => Quote(condition.Value))
            .Select(column => $"{Quote(column.Key)}: [{string.Join(", ", column)}]");
        (string Key, string? Value)[] keys =
        [
            ("file", files is [var only] ? only : $"[{string.Join(", ", files)}]"),
            ("sheet", Text(options.Sheet)),
            ("column", Text(options.Column)),
            ("where", options.Where.Count > 0 ? $"{{{string.Join(", ", conditions)}}}" : null),
            ("unit", Text(options.Unit)),
            ("dateOrder", options.DateOrder?.ToString().ToLowerInvariant()),
            ("decimal", options.Decimal?.ToString().ToLowerInvariant()),
            ("fill", options.Fill == GapFill.None ? null : options.Fill.ToString().ToLowerInvariant()),
        ];
        return $"{{{string.Join(", ", keys.Where(key => key.Value is not null).Select(key => $"{key.Key}: {key.Value}"))}{more}}}";

        static string? Text(string? text) => string.IsNullOrEmpty(text) ? null : Quote(text);
    }
}
