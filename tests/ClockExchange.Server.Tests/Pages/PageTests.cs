using ClockExchange.Billing;
using Microsoft.Playwright;

namespace ClockExchange.Server.Tests.Pages;

public sealed class PageTests
{
    private const string Markup = "<img src=x onerror=window.injected=1>";

    [Fact]
    public async Task An_operator_and_a_member_on_a_phone_go_through_a_whole_auction()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start();
        var desk = await browser.Open(exchange.Url);
        var (handToken, seller) = await SetUp(desk, exchange);
        var phone = await browser.Open($"{exchange.Url}#token={handToken}", phone: true);
        await phone.Follow("Auctions");
        await phone.Shows("There has been no auction yet");
        Assert.DoesNotContain(handToken, phone.Url, StringComparison.Ordinal);

        await desk.Follow("Auctions");
        await desk.Enter(("Delivery day", "2026-06-21"));
        await phone.Enter(("Most to buy", "3"));
        await desk.Shows("1 of 2");
        var auction = $"auctions/{desk.Url[^36..]}";
        await seller.Put<Receipt>($"{auction}/registration", Village.Limits);
        await Bid(
            browser, desk, phone, round => seller.Put<Receipt>($"{auction}/rounds/{round}/answer", new Answer([0, -2, -1, 0])));
        await Bill(desk, phone);
        await browser.Inspect(desk, "settled");
        await browser.Inspect(phone, "award");

        Run.Done("audit", await desk.SaveFrom("Download the record"));
        Assert.False(
            await desk.EvaluateAsync<bool>("'injected' in window") || await phone.EvaluateAsync<bool>("'injected' in window"));
        await Assertions.Expect(desk.Locator("main img")).ToHaveCountAsync(0);

        await desk.GoBackAsync();
        await desk.Button("Start auction").PressAsync("Enter");
        await phone.Shows("Take part by hand");
        await exchange.Restart();
        await desk.Button("Cancel auction").PressAsync("Enter");
        await phone.Shows("The operator cancelled the auction.");
        await desk.Follow("Members");
        await desk.Follow(Markup);
        await desk.Button("Remove member").PressAsync("Enter");
        await desk.Shows("1 member");

        // By its link and not by a reload, since the page may already have signed out by itself.
        await phone.GotoAsync($"{exchange.Url}#token={handToken}");
        await phone.Shows("has revoked it");
        await Assertions.Expect(phone.Locator("#connection")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_market_that_settles_by_tariff_says_what_that_risks_until_firm_is_chosen()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start();
        var before = Village.Settings with { Seed = 7, Tolerance = 0.01, Vat = 0.077, LocalFee = [0.01, 0.025] };
        var village = await Village.Found(exchange, before);
        var desk = await browser.Open($"{exchange.Url}#token={exchange.Token}", locale: "de-AT");
        await desk.Shows("können Mitglieder mehr zahlen als ohne Gemeinschaft");

        await desk.Follow("Die verbindliche Abrechnung wählen");
        await desk.GetByLabel("Abrechnungsart").SelectOptionAsync("firm");
        await browser.Inspect(desk, "settings");
        await desk.Button("Einstellungen speichern").ClickAsync();
        await desk.Shows("Was zu tun ist");

        await Assertions.Expect(desk.Locator("main")).Not.ToContainTextAsync("nach Tarif");
        var after = await exchange.Operator.Get<MarketInfo>($"markets/{village.Market}");
        Assert.Equivalent(before with { Settlement = SettlementRule.Firm }, after.Settings, strict: true);
    }

    [Fact]
    public async Task Flexibility_is_billed_only_for_the_members_that_the_operator_leaves_ticked()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start(new ShiftedTime(new(2026, 6, 22, 9, 0, 0, TimeSpan.Zero)));
        var market = Village.Firm with { Rounds = 1, OtherKinds = [new("flexibility", new([0.06], [0.02]))] };
        var village = await (await Village.Found(exchange, market)).Start();
        var limits = new Registration([.. Enumerable.Repeat(-50.0, 8)], [.. Enumerable.Repeat(50.0, 8)]);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(member => village.Register(member, limits)));
        await village.Query(0, after: 0);
        await Task.WhenAll(Enumerable.Range(0, 3).Select(member => village.Answer(member, 1, 0, 0, 0, 0, -10 * member, 0, 0, 0)));
        await village.Query(0, after: 1);
        await village.ReadDay(Village.Day, [0, 0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0]);

        var desk = await browser.Open($"{exchange.Url}#token={exchange.Token}");
        await desk.Follow("Confirm the flexibility of 21 Jun 2026");
        await desk.GetByLabel("home-01: -0.20 EUR").UncheckAsync();
        await browser.Inspect(desk, "flexibility");
        await desk.Button("Confirm").ClickAsync();
        await Assertions.Expect(desk.Button("Confirm")).ToHaveCountAsync(0);

        Assert.Equal([0m, 0m, -0.40m], (await village.Bills()).Select(bill => bill.Due!.Value));
    }

    [Fact]
    public async Task A_feeder_is_uploaded_and_a_member_is_given_its_bus()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start();
        var village = await Village.Found(exchange, Village.Firm with { Rule = "auto" }, size: 1);
        var desk = await browser.Open($"{exchange.Url}#token={exchange.Token}");
        await desk.Follow("Settings");
        await desk.Unfold("Limits of the local network");
        await desk.Choose("Feeder", "lanes.json", File.ReadAllText(Repository.File("examples/feeder/lanes.json")));
        await desk.Shows("No auction can start until this is mended");
        await browser.Inspect(desk, "network");
        await desk.RunAndWaitForResponseAsync(() => desk.Enter(("Highest voltage", "106,5")), "**/network");

        await desk.Follow("Members");
        await desk.Follow("home-00");
        await desk.GetByLabel("Bus").SelectOptionAsync("2");
        await browser.Inspect(desk, "member");
        await desk.Button("Save member").ClickAsync();
        await desk.Shows("1 member");

        var network = await exchange.Operator.Get<NetworkInfo>($"markets/{village.Market}/network");
        Assert.Empty(network.Problems);
        Assert.Equal(new(0.9, 1.065), network.Limits.Voltage);
    }

    [Fact]
    public async Task An_archived_auction_still_shows_its_bills()
    {
        await using var browser = await Browser.Launch();
        var time = new ShiftedTime(new(2026, 6, 22, 9, 0, 0, TimeSpan.Zero));
        await using var exchange = await Exchange.Start(time);
        var village = await (await Village.Found(exchange, Village.Firm)).Open();
        await village.Finish();
        await village.ReadDay(Village.Day, [2, 1, 0, 0], [-3, -1, 0, 1], [0, 0, 1, -2]);
        var due = Invariant($"{(await village.Bills())[0].Due}");
        exchange.ArchiveAfterDays = 30;
        await exchange.Restart(() => time.MoveTo(time.GetUtcNow().AddDays(31)));
        await exchange.Tidy();

        foreach (var (token, row) in new[] { (exchange.Token, "home-00"), (village.Members[0].Token, "Due to the community") })
        {
            var page = await browser.Open($"{exchange.Url}#token={token}");
            await page.Follow("Auctions");
            await page.Follow("21 Jun 2026");
            await page.Shows("has been archived");
            await Assertions.Expect(page.Row(row)).ToContainTextAsync(due);
        }
    }

    [Fact]
    public async Task Another_site_can_neither_act_for_a_signed_in_operator_nor_frame_the_page()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange)).Open();
        var page = await browser.Open($"{exchange.Url}#token={exchange.Token}");
        await page.Follow("Watch it");
        await page.Shows("Cancel auction");

        // To a browser, the same server under its other name is another site.
        await page.GotoAsync(exchange.Url.Replace("127.0.0.1", "localhost", StringComparison.Ordinal) + "health");
        var cancel = $"{exchange.Url}api/v1/{village.Route}/cancel";
        var forged = await page.RunAndWaitForResponseAsync(
            () => page.EvaluateAsync(
                "url => { fetch(url, { method: 'POST', mode: 'no-cors', credentials: 'include' }).catch(() => 0) }", cancel),
            cancel);
        await page.EvaluateAsync(
            "src => new Promise(onload => "
                + "document.body.append(Object.assign(document.createElement('iframe'), { src, onload })))",
            exchange.Url);

        Assert.Equal((401, Phase.Bidding), (forged.Status, (await village.Progress()).Status));
        Assert.StartsWith("chrome-error:", page.Frames[1].Url, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_demo_shows_a_past_month_and_an_auction_after_one_command()
    {
        await using var browser = await Browser.Launch();
        using var folder = new TempFolder();
        using var demo = ClockxProcess.Start(folder.Root, "serve", "--demo", "--urls", "http://127.0.0.1:0");
        var desk = await browser.Open(await demo.Await(@"as the operator\s+(\S+)\s"));
        var phone = await browser.Open(await demo.Await(@"as House 01\s+(\S+)\s"), phone: true);
        await desk.Follow("Watch it");
        await desk.Shows("The mismatch, round by round");
        await browser.Inspect(desk, "demo-bidding");

        await phone.Follow("Statements");
        await phone.Locator("tbody a").Last.ClickAsync();
        await phone.Shows("No. 1, issued on");
        await phone.Follow("Overview");
        await phone.Shows("Neighbours took");
        await browser.Inspect(phone, "demo-member");
        await demo.Signal("TERM");
        await demo.Succeed();
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static async Task<(string Token, ExchangeClient Seller)> SetUp(IPage desk, Exchange exchange)
    {
        await desk.Enter(("Token", "wrong"));
        await desk.Shows("does not know this token");
        await desk.Enter(("Token", exchange.Token));
        await desk.Unfold("More settings");
        await desk.Enter(
            ("Market name", $"</title>{Markup}"), ("Time zone", "Europe/Vienna"), ("Minutes in a slot", "360"),
            ("Rounds at most", "2"), ("Price rule", "cce"), ("Seconds for a round", "600"), ("Export price", "0,1,2"),
            ("Network fee", "0.01"), ("Power limit", "1,250"));
        await desk.Shows("Export price: \"0,1,2\" is no number");
        await desk.Enter(("Export price", "0,10"));
        await desk.Shows("can be read in two ways. Write 1250 or 1.250.");
        await desk.Enter(("Power limit", "50"));
        await desk.Follow("Add the members");
        await desk.Unfold("Add one member by hand");
        var tokens = new List<string>();
        foreach (var name in new[] { Markup, "Solar roof" })
        {
            await desk.GetByLabel("Who bids").SelectOptionAsync("member");
            await desk.Enter(("Member name", name));
            await Assertions.Expect(desk.GetByRole(AriaRole.Link, new() { Name = name })).ToBeVisibleAsync();
        }

        await desk.Shows("Privacy in a small market");
        foreach (var name in new[] { Markup, "Solar roof" })
        {
            await desk.Follow("Members");
            await desk.Follow(name);
            await desk.Button("Replace the token").PressAsync("Enter");
            tokens.Add(await desk.Locator(".notice code").InnerTextAsync());
        }

        return (tokens[0], exchange.As(tokens[1]));
    }

    private static async Task Bid(Browser browser, IPage desk, IPage phone, Func<int, Task> sell)
    {
        await phone.Shows("Trial prices of round 1");
        await phone.Enter(("Volume at 06:00", "4"));
        await phone.Shows("The network fee adds 0.04 EUR");
        await phone.Shows("outside the limits of");
        await phone.Enter(("Volume at 06:00", "1"));
        await phone.Shows("Your answer to round 1 is on record");
        await phone.Shows("At its trial prices it would cost 0.20 EUR");
        await desk.Shows($"✓ {Markup}… Solar roof");
        await sell(1);
        await desk.Shows("What was short in round 1");
        await phone.Shows("This answers round 2");
        await browser.Inspect(desk, "bidding");
        await browser.Inspect(phone, "answering");
        await phone.Enter(("Volume at 06:00", "2"), ("Volume at 12:00", "1"));
        await sell(2);
        await phone.Shows("made of your own offers: 100% round 2");
    }

    private static async Task Bill(IPage desk, IPage phone)
    {
        await desk.Unfold("How the prices were found");
        await desk.Unfold("This day's bills");
        await desk.Button("Issue the bills").PressAsync("Enter");
        await phone.Shows("provisional Issued on");
        await desk.Unfold("Type readings in");
        await desk.Enter(("Net kWh", "1 2 1 0"));
        await phone.Shows("final Issued on");

        // With no reading from the seller nothing is shared, so the supplier bills all 4 kWh.
        await Assertions.Expect(phone.GetByRole(AriaRole.Row, new() { Name = "Correction of" })).ToContainTextAsync("1.20");
        await desk.Shows("final");
    }
}
