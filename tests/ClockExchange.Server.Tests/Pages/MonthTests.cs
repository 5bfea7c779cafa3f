using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Microsoft.VisualBasic.FileIO;
using static ClockExchange.Server.Tests.Pages.AutumnStreet;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>A new operator's first month. Nothing here calls the API: only the pages and the agents do.</summary>
public sealed class MonthTests : IAsyncLifetime
{
    private readonly ShiftedTime time = new(new(2026, 10, 24, 11, 0, 0, TimeSpan.Zero));
    private readonly List<IPage> pages = [];
    private Exchange exchange = null!;
    private Browser browser = null!;
    private IPage desk = null!;

    public async ValueTask InitializeAsync() => exchange = await Exchange.Start(time);

    public ValueTask DisposeAsync() => exchange.DisposeAsync();

    [Fact]
    public async Task An_operator_gets_through_a_month_with_clicks_and_uploads()
    {
        await using var launched = browser = await Browser.Launch();
        desk = await Open(exchange.Url);
        await CreateMarket();
        var links = await ImportMembers();
        var phone = await Open(links[Names[0]], phone: true, "de-AT");
        var guest = await Open(links[Names[1]]);
        string[] tokens =
            [await AcceptInGerman(phone), await Accept(guest, links[Names[1]]), await Accept(guest, links[Names[2]])];
        await guest.GotoAsync(links[Names[0]]);
        await guest.Button("Accept the invitation").ClickAsync();
        await guest.Shows("This invitation has been used");
        await Accept(guest, links[Names[Leaver]]);

        await UploadPrices();
        await AuctionTheLongDay(tokens, phone);

        await MoveTo(11, 3);
        await DropTheReport();
        var october = await Issue("October 2026");
        await ReadAsMember(phone);
        await guest.Follow("Go to your overview");
        await guest.Follow("Statements");
        await guest.Follow("October 2026");
        await guest.Shows("Period: 1 Oct 2026 – 15 Oct 2026");

        await AddTheLateFile();
        await MoveTo(12, 2);
        var november = await Correct();
        await desk.Follow("Statements");
        await desk.Follow("October 2026");
        await desk.Shows("Issued on 3 Nov 2026");
        Assert.Equal(october, ReadTable(await desk.SaveFrom("CSV for the accountant")));
        await Reconcile(october, november);
        await Forget(guest);
    }

    private static List<Dictionary<string, string>> ReadTable(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        var header = parser.ReadFields()!;
        var rows = new List<Dictionary<string, string>>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    private static decimal Amount(string text) => decimal.Parse(text, CultureInfo.InvariantCulture);

    private static async Task<string> Accept(IPage page, string link)
    {
        await page.GotoAsync(link);
        await page.Button("Accept the invitation").ClickAsync();
        return await page.Locator(".notice code").InnerTextAsync();
    }

    private async Task<IPage> Open(string url, bool phone = false, string locale = "en-GB")
    {
        pages.Add(await browser.Open(url, phone, locale, time));
        return pages[^1];
    }

    private Task MoveTo(int month, int day)
    {
        time.MoveTo(new(2026, month, day, 9, 0, 0, TimeSpan.Zero));
        return Task.WhenAll(pages.Select(page => page.SetDate(time)));
    }

    private async Task CreateMarket()
    {
        await desk.Enter(("Token", exchange.Token));
        await desk.Shows("Privacy in a small market");
        await desk.GetByLabel("Sender on statements").FillAsync("Linden Way Energy\nLindenweg 1, 1010 Wien");
        await desk.Unfold("More settings");
        await desk.Enter(
            ("Market name", "Linden Way"), ("Time zone", "Europe/Vienna"), ("VAT", "20"), ("Import price", "31"),
            ("Network fee", "0,04"), ("Rounds at most", "6"));
        await desk.Shows("31 EUR for one kWh looks like cents. Write 0.31");
        await browser.Inspect(desk, "new-market");
        await desk.Enter(("Import price", "0,31"));
    }

    private async Task<Dictionary<string, string>> ImportMembers()
    {
        await desk.Follow("Add the members");
        await desk.Choose("List of members", "members.csv", MemberList.Replace("15.10.2026", "soon", StringComparison.Ordinal));
        await desk.Shows("members.csv:21: 'soon'");
        await desk.Choose("List of members", "members.csv", MemberList);
        await Assertions.Expect(desk.Row(Names[Leaver])).ToContainTextAsync("0.285 / 0.0801 Oct 2026 – 15 Oct 2026new");
        await desk.Button("Store").ClickAsync();
        var links = ReadTable(await desk.SaveFrom("Download the links"));
        await browser.Inspect(desk, "members");
        Assert.Contains(links, row => row["Member"] == "'=Bakery & <b>Sons</b>");
        return links.ToDictionary(row => row["Member"], row => row["Invitation link"]);
    }

    private async Task<string> AcceptInGerman(IPage phone)
    {
        await phone.Button("Einladung annehmen").ClickAsync();
        var token = await phone.Locator(".notice code").InnerTextAsync();
        await browser.Inspect(phone, "welcome");
        await phone.Follow("Weiter zur Übersicht");

        // As after closing the tab.
        await phone.EvaluateAsync("sessionStorage.clear()");
        await phone.ReloadAsync();
        await phone.Follow("Ihr Zuhause");
        await phone.Button("Schlüssel für evcc erzeugen").ClickAsync();
        await phone.Shows("api/v1/me/tariff?side=export");
        await browser.Inspect(phone, "home");
        return token;
    }

    private async Task UploadPrices()
    {
        await desk.Follow("Prices");
        await desk.GetByLabel("Source of prices").SelectOptionAsync("file");
        await desk.Enter(("Markup", "0,12"), ("VAT, %", "20"));
        await desk.Choose("Price file", "prices.csv", Prices);
        await desk.Button("Store").ClickAsync();
        await desk.Shows("25 Oct 2026from a file");
        await browser.Inspect(desk, "prices");
        await desk.Follow("Overview");
        await desk.Shows("Tomorrow's cheap hours12:00–15:00");
    }

    private async Task AuctionTheLongDay(string[] tokens, IPage phone)
    {
        var withRoof = File.ReadAllLines(Repository.File("examples/home.yaml"));
        string HomeFile(int home) => exchange.Folder.Write(
            $"{home}.yaml",
            string.Join('\n', withRoof.Where(line => home == 0 || !line.Contains("solar", StringComparison.Ordinal))));
        var agents = tokens.Select((token, home) => Task.Factory.StartNew(
            () => Run.Done(
                "agent", HomeFile(home), "--once", "--url", exchange.Url,
                "--out", exchange.Folder[$"{home}"], "--token-file", exchange.Folder.Write($"{home}.token", token)),
            Exchange.Cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)).ToList();
        await desk.Follow("Auctions");
        await desk.Button("Start auction").ClickAsync();
        await Task.WhenAll(agents);
        await desk.Shows("Auction for 25 Oct 2026Statussettled");
        await Assertions.Expect(desk.Locator("dl").First).ToContainTextAsync(new Regex("From neighbours[1-9]"));
        await desk.Shows("02:45 again");
        await browser.Inspect(desk, "auction");
        await phone.Follow("Übersicht");
        await phone.Shows("Von Nachbarn, mit Netzentgelt");
    }

    private async Task DropTheReport()
    {
        await desk.Follow("Readings");
        await desk.Shows("Add readings");
        await desk.Drop("report.csv", Report());
        await desk.Shows("Nothing is stored yet");
        await Assertions.Expect(desk.Row(Names[Leaver])).ToContainTextAsync("1 Oct 2026 – 15 Oct 2026");
        await browser.Inspect(desk, "preview");
        await desk.Button("Store").ClickAsync();
        await desk.Shows("Readings are missing for 1 member.");
        await desk.Shows($"{Names[Late]}Gaps on days 1–31");
        await browser.Inspect(desk, "calendar");
        await desk.Drop("again.csv", Report());
        await desk.Shows("This file changes nothing.");

        await desk.Follow("Overview");
        await desk.Shows("Members saved");
        await browser.Inspect(desk, "overview");
        await desk.Follow("Issue the statements for October 2026");
        await desk.Shows("If you issue now, a later statement corrects them");
    }

    private async Task<List<Dictionary<string, string>>> Issue(string month)
    {
        await Assertions.Expect(desk.GetByRole(AriaRole.Heading, new() { Name = month })).ToBeVisibleAsync();
        await desk.Button("Issue the statements").ClickAsync();
        await desk.Shows("Each member can read its own");
        return ReadTable(await desk.SaveFrom("CSV for the accountant"));
    }

    private async Task ReadAsMember(IPage phone)
    {
        await phone.Follow("Abrechnungen");
        await phone.Follow("Oktober 2026");
        await phone.Shows("Nr. 2, ausgestellt am 03.11.2026");
        await browser.Inspect(phone, "own-statement");
        var saved = await phone.Row("Gespart").Locator("td").InnerTextAsync();
        Assert.Matches(@"^[1-9]\d*,\d\d$", saved);
        var printed = await PdfText(await phone.SaveFrom("Als PDF herunterladen"), "statement-de");
        Assert.Matches($@"Ersparnis, EUR\s+{saved}", printed);

        await phone.Follow("Übersicht");
        await phone.Shows($"Sie haben gespart{saved} EUR");
        await browser.Inspect(phone, "own-month");
        await phone.Unfold("Als Tabelle zeigen");
        await phone.Follow("25. Oktober 2026");
        await phone.Shows("02:45 erneut");
        await browser.Inspect(phone, "own-day");
        await phone.Follow("Jahr");
        await phone.Shows("November 2026");
        await phone.Button("English").ClickAsync();
        await phone.Shows("You saved");
        await browser.Inspect(phone, "own-year");
    }

    private async Task AddTheLateFile()
    {
        await desk.Follow("Readings");
        await desk.Choose("Meter files", "portal.csv", LateFile);
        await desk.GetByLabel("Whose readings these are").SelectOptionAsync(new SelectOptionValue { Label = Names[Late] });
        await desk.Button("Store").ClickAsync();
        await desk.Shows("No reading is missing.");
    }

    private async Task<List<Dictionary<string, string>>> Correct()
    {
        await desk.Follow("Statements");
        var november = await Issue("November 2026");
        await browser.Inspect(desk, "statements");
        await desk.Follow(Names[Late]);
        await desk.Shows("Correction for October 2026");
        await browser.Inspect(desk, "statement");
        var printed = await PdfText(await desk.SaveFrom("Download as PDF"), "statement-en");
        Assert.Contains("Correction for October 2026", printed, StringComparison.Ordinal);
        return november;
    }

    /// <summary>October now has the key's kWh, and its statements and their corrections add up to what its page shows.</summary>
    private async Task Reconcile(List<Dictionary<string, string>> october, List<Dictionary<string, string>> november)
    {
        var both = october.Concat(november).ToList();
        Assert.Equal(Enumerable.Range(1, 40), both.Select(row => (int)Amount(row["number"])));
        Assert.Equal(october.Sum(row => Amount(row["localFee"])), october.Sum(row => Amount(row["due"])));
        await desk.Follow("Overview");
        await desk.Unfold("Show each member");
        foreach (var (name, bought) in SharedBought())
        {
            var shown = await desk.Row(name).Locator("td").AllInnerTextsAsync();
            var own = both.Where(row => row["name"].TrimStart('\'') == name);
            Assert.Equal(own.Sum(row => Amount(row["saving"])), Amount(shown[0]));
            Assert.Equal(bought, (double)Amount(shown[1]), tolerance: 0.051);
        }
    }

    private async Task Forget(IPage leaver)
    {
        await leaver.Follow("Your home");
        using var data = ZipFile.OpenRead(await leaver.SaveFrom("Download the data"));
        Assert.NotEmpty(data.Entries);
        await desk.Follow("Members");
        await desk.Follow(Names[Leaver]);
        await desk.Unfold("Make this former member anonymous");
        await browser.Inspect(desk, "former-member");
        await desk.Button("Make anonymous").ClickAsync();
        await desk.Shows("20 members");
        await Assertions.Expect(desk.Row(Names[Leaver])).ToHaveCountAsync(0);
        await leaver.ReloadAsync();
        await leaver.Shows("has revoked it");
    }

    private async Task<string> PdfText(string path, string name)
    {
        File.Copy(path, Path.Combine(Browser.Pictures ?? exchange.Folder.Root, $"{name}.pdf"), overwrite: true);
        using var reader = new ClockxProcess(ClockxProcess.Installed("pdftotext"), ".", ["-layout", path, "-"]);
        await reader.Succeed();
        return reader.Output;
    }
}
