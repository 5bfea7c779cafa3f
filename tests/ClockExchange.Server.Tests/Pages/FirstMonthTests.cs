using System.Globalization;

namespace ClockExchange.Server.Tests.Pages;

public sealed class FirstMonthTests
{
    /// <summary>As the reader's first terminal, on a free port and a machine in Vienna.</summary>
    private const string InBackground = """
         --urls http://127.0.0.1:0 > served &
        until grep -qs Listening served; do kill -0 $!; sleep 0.1; done
        TOKEN=$(sed -n 's/.*only this once: //p' served)
        URL=$(sed -n 's/^Listening on //p' served)
        export TZ=Europe/Vienna no_proxy=127.0.0.1
        """;

    [Fact]
    public async Task The_commands_of_the_first_month_end_in_statements_that_add_up()
    {
        Array.ForEach(["python3", "curl", "jq"], program => ClockxProcess.Installed(program));
        using var walk = new DocWalk("docs/first-month.md", block => block == "clockx serve\n"
            ? block.TrimEnd() + InBackground
            : block.Replace("http://127.0.0.1:5080/", "${URL}", StringComparison.Ordinal));

        await walk.Run();

        var rows = Array.ConvertAll(File.ReadAllLines(walk.Folder["statements.csv"]), line => line.Split(','));
        var column = Array.IndexOf(rows[0], "due");
        var due = rows.Skip(1).Select(row => decimal.Parse(row[column], CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(0, due.Sum());
        Assert.True(due[0] < 0 && due[1] > 0, "A home with a roof is credited, and one without pays.");
    }
}
