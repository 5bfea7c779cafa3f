using System.Net;
using System.Net.Http.Json;
using System.Text;
using Microsoft.Extensions.Time.Testing;
using static ClockExchange.Server.Tests.Support.Exchange;

namespace ClockExchange.Server.Tests.Members;

public sealed class MemberListTests
{
    private const string English = """
        name,meters,import price,export price,from,until,agent,address
        Anna Müller,"AT0010000000001, AT0010000000002",0.285,0.07,2026-03-01,,yes,"Hang 3
        1234 Grünau"
        Ben Berg,AT0010000000003,,,,2026-06-15,no,
        Cem Cetin,AT0010000000003,0.31,,2026-06-16,,,
        """;

    private const string German = """
        Mitgliederliste 2026

        Vorname;Nachname;Zählpunkt;Bezugspreis (ct/kWh);Einspeisung (ct/kWh);Beitritt;Austritt;Agent;Straße;PLZ;Ort;E-Mail
        Anna;Müller;AT0010000000001;28,5;7;01.03.2026;;ja;Hang 3;1234;Grünau;a@example.org
        Anna;Müller;AT0010000000002;28,5;7;01.03.2026;;ja;Hang 3;1234;Grünau;a@example.org
        Ben;Berg;AT0010000000003;;;;15.06.2026;nein
        Cem;Cetin;AT0010000000003;31;-;16.06.2026
        """;

    private static readonly Dictionary<string, string> Faults = new()
    {
        { "name,from\nA,soon", "list.csv:2: 'soon' under 'from' is not a date" },
        { "name,from\nA,01/02/2026", "list.csv:2: the date 01/02/2026 may have the day or the month first" },
        { "name,from,until\nA,2026-02-01,2026-01-01", "list.csv:2: until is 2026-01-01, which is before" },
        { "name,import\nA,0.3\nB,28.5", "list.csv:3: '28.5' under 'import' is far above" },
        { "name,import\nA,0,3", "list.csv:2: The row has more cells than the header" },
        { "name,import\nA,0.3\nA,0.4", "list.csv:3: A is on line 2 too" },
        { "name,meter\nA,AT1\nB,at 1", "list.csv:3: The metering point at 1 belongs to A" },
        { "name,meter\nA,1.23457E+13", "list.csv:2: The spreadsheet has rounded" },
        { "name,meter\nA,1\n,2", "list.csv:3: name must have" },
        { "name,from,joined\nA\n", "list.csv:1: the columns 'from', 'joined' mean the same" },
        { "who,what\nA,B", "no header with a column 'name'" },
        { "name", "no member below the header" },
    };

    [Fact]
    public async Task A_list_gives_the_same_members_however_it_is_written_and_the_same_list_again_changes_nothing()
    {
        await using var exchange = await Start();
        var market = $"markets/{(await Village.Found(exchange, Village.Firm, size: 0)).Market}";
        var preview = await exchange.Upload<MemberFileReport>(
            $"{market}/member-files?preview=true", Encoding.UTF8.GetBytes(English));
        Assert.Equal((false, 3), (preview.Stored, preview.Members.Count(each => each.Effect == UploadEffect.Added)));
        Assert.Empty(await exchange.Operator.Get<MemberInfo[]>($"{market}/members"));

        await exchange.Upload<MemberFileReport>($"{market}/member-files", Encoding.UTF8.GetBytes(English));
        var members = await exchange.Operator.Get<MemberInfo[]>($"{market}/members");
        MemberSettings[] expected =
        [
            new("Anna Müller", new([0.285], [0.07]), ["AT0010000000001", "AT0010000000002"], new(2026, 3, 1), null, false,
                "Hang 3\n1234 Grünau"),
            new("Ben Berg", null, ["AT0010000000003"], null, new(2026, 6, 15), true),
            new("Cem Cetin", new([0.31], [0.10]), ["AT0010000000003"], new(2026, 6, 16), null, true),
        ];
        Assert.Equivalent(expected.Zip(members, (settings, member) => settings.For(member.Id)), members, strict: true);

        var again = await exchange.Upload<MemberFileReport>(
            $"{market}/member-files", Encoding.Latin1.GetBytes(German), "text/csv; charset=windows-1252");
        Assert.All(again.Members, each => Assert.Equal((UploadEffect.Unchanged, null), (each.Effect, each.Invitation)));
        Assert.Contains("E-Mail", Assert.Single(again.Warnings), StringComparison.Ordinal);

        var changed = await exchange.Upload<MemberFileReport>(
            $"{market}/member-files", "name,until\nAnna Müller,2026-12-31"u8.ToArray());
        Assert.Equal(UploadEffect.Changed, changed.Members[0].Effect);
        Assert.Equivalent(
            members[0] with { Until = new(2026, 12, 31) },
            await exchange.Operator.Get<MemberInfo>($"{market}/members/{members[0].Id}"),
            strict: true);
        await Refused(
            Refusal.Conflict,
            "belongs to Anna Müller",
            exchange.Operator.Post<Enrolment>($"{market}/members", new MemberSettings("Dora", Meters: ["at 001 0000000002"])));
    }

    [Fact]
    public async Task A_row_of_sums_is_no_member_and_a_no_break_space_is_a_space()
    {
        await using var exchange = await Start();
        var market = $"markets/{(await Village.Found(exchange, Village.Firm, size: 0)).Market}";
        var report = await exchange.Upload<MemberFileReport>(
            $"{market}/member-files?name=list.csv", Encoding.UTF8.GetBytes("name,import price\nAnna\u00A0Berg,0.3\nTotal,0.3\n"));
        Assert.Equal("Anna Berg", Assert.Single(report.Members).Member.Name);
        Assert.Equal(["list.csv:3: 'Total' is no member, and is left out."], report.Warnings);
    }

    [Fact]
    public async Task A_wrong_list_names_the_line_and_the_cause_and_stores_nothing()
    {
        await using var exchange = await Start();
        var market = $"markets/{(await Village.Found(exchange, Village.Firm, size: 0)).Market}";
        foreach (var (list, cause) in Faults)
        {
            var upload = exchange.Upload<MemberFileReport>($"{market}/member-files?name=list.csv", Encoding.UTF8.GetBytes(list));
            await Refused(Refusal.Invalid, cause, upload);
        }

        Assert.Empty(await exchange.Operator.Get<MemberInfo[]>($"{market}/members"));
    }

    [Fact]
    public async Task An_invitation_works_once_and_not_after_it_is_renewed_or_has_run_out()
    {
        var time = new FakeTimeProvider();
        await using var exchange = await Start(time);
        var market = $"markets/{(await Village.Found(exchange, Village.Firm, size: 0)).Market}";
        var listed = (await exchange.Upload<MemberFileReport>($"{market}/member-files", "name\nA\nB\nC"u8.ToArray())).Members;
        Task<HttpResponseMessage> Accept(Invitation? invitation) =>
            exchange.Http.PostAsJsonAsync("invitations", new InvitationCode(invitation!.Code), Cancellation);

        var racing = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Accept(listed[0].Invitation)));
        var enrolment = await Assert.Single(racing, each => each.IsSuccessStatusCode)
            .Content.ReadFromJsonAsync<Enrolment>(Cancellation);
        Assert.Equal("A", (await exchange.As(enrolment!.Token).Get<Identity>("me")).Name);

        var renewed = await exchange.Operator.Post<Invitation>($"{market}/members/{listed[1].Member.Id}/invitation");
        Assert.Equal(HttpStatusCode.NotFound, (await Accept(listed[1].Invitation)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await Accept(renewed)).StatusCode);
        await exchange.Restart(() => time.Advance(TimeSpan.FromDays(ServerLimits.InvitationDays + 1)));
        Assert.Equal(HttpStatusCode.NotFound, (await Accept(listed[2].Invitation)).StatusCode);
    }
}
