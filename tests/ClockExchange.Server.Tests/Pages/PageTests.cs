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
        await browser.Inspect(desk, "market");
        var phone = await browser.Open($"{exchange.Url}#token={handToken}", phone: true);
        await phone.Shows("There has been no auction yet");
        Assert.DoesNotContain(handToken, phone.Url, StringComparison.Ordinal);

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

        var download = await desk.RunAndWaitForDownloadAsync(() => desk.Button("Download the record").PressAsync("Enter"));
        Run.Done("audit", await download.PathAsync());
        Assert.False(
            await desk.EvaluateAsync<bool>("'injected' in window") || await phone.EvaluateAsync<bool>("'injected' in window"));
        await Assertions.Expect(desk.Locator("main img")).ToHaveCountAsync(0);

        await desk.GoBackAsync();
        await desk.Button("Start auction").PressAsync("Enter");
        await phone.Shows("Take part by hand");
        await exchange.Restart();
        await desk.Button("Cancel auction").PressAsync("Enter");
        await phone.Shows("The operator cancelled the auction.");
        await desk.GoBackAsync();
        await desk.Button($"Remove: {Markup}").PressAsync("Enter");
        await Assertions.Expect(desk.Button($"Remove: {Markup}")).ToHaveCountAsync(0);

        // By its link and not by a reload, since the page may already have signed out by itself.
        await phone.GotoAsync($"{exchange.Url}#token={handToken}");
        await phone.Shows("has revoked it");
        await Assertions.Expect(phone.Locator("#connection")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Another_site_can_neither_act_for_a_signed_in_operator_nor_frame_the_page()
    {
        await using var browser = await Browser.Launch();
        await using var exchange = await Exchange.Start();
        var village = await (await Village.Found(exchange)).Open();
        var page = await browser.Open($"{exchange.Url}#token={exchange.Token}");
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
    public async Task The_demo_shows_an_auction_after_one_command()
    {
        await using var browser = await Browser.Launch();
        using var folder = new TempFolder();
        using var demo = ClockxProcess.Start(folder.Root, "serve", "--demo", "--urls", "http://127.0.0.1:0");
        var desk = await browser.Open(await demo.Await(@"as the operator\s+(\S+)\s"));
        var phone = await browser.Open(await demo.Await(@"as House 01\s+(\S+)\s"), phone: true);
        await desk.Shows("Imbalance by round");
        await browser.Inspect(desk, "demo-bidding");
        await browser.Inspect(phone, "demo-member-bidding");

        await phone.Shows("final");
        await desk.Shows("provisional");
        await browser.Inspect(desk, "demo-settled");
        await browser.Inspect(phone, "demo-member-settled");
        await demo.Signal("TERM");
        await demo.Succeed();
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static async Task<(string Token, ExchangeClient Seller)> SetUp(IPage desk, Exchange exchange)
    {
        await desk.Enter(("Token", "wrong"));
        await desk.Shows("does not know this token");
        await desk.Enter(("Token", exchange.Token));
        await desk.Enter(
            ("Market name", $"</title>{Markup}"), ("Time zone", "Europe/Vienna"), ("Minutes in a slot", "360"),
            ("Rounds at most", "2"), ("Price rule", "cce"), ("Seconds for a round", "600"), ("Export price", "0,10"),
            ("Local fee", "0.01"));
        await desk.Shows("Write decimals with a point");
        await desk.Enter(("Export price", "0.10"));
        var tokens = new List<string>();
        foreach (var name in new[] { Markup, "Solar roof" })
        {
            await desk.Enter(("Member name", name));
            await desk.Shows($"The token of {name}");
            await Assertions.Expect(desk.GetByLabel("Member name")).ToBeEmptyAsync();
            tokens.Add(await desk.Locator("code").InnerTextAsync());
        }

        return (tokens[0], exchange.As(tokens[1]));
    }

    private static async Task Bid(Browser browser, IPage desk, IPage phone, Func<int, Task> sell)
    {
        await phone.Shows("Trial prices of round 1");
        await phone.Enter(("Volume at 06:00", "4"));
        await phone.Shows("and 0.04 EUR in local fee");
        await phone.Shows("outside the limits of");
        await phone.Enter(("Volume at 06:00", "1"));
        await phone.Shows("Your answer to round 1 is on record");
        await phone.Shows("At its trial prices it would cost 0.20 EUR");
        await desk.Shows($"✓ {Markup}… Solar roof");
        await sell(1);
        await desk.Shows("Imbalance of round 1");
        await phone.Shows("This answers round 2");
        await browser.Inspect(desk, "bidding");
        await browser.Inspect(phone, "answering");
        await phone.Enter(("Volume at 06:00", "2"), ("Volume at 12:00", "1"));
        await sell(2);
        await phone.Shows("Made of your own offers: 100.00% round 2");
    }

    private static async Task Bill(IPage desk, IPage phone)
    {
        await desk.Button("Issue the bills").PressAsync("Enter");
        await phone.Shows("provisional Issued on");
        await desk.GetByText("Enter meter readings").PressAsync("Enter");
        await desk.Enter(("Net kWh", "1 2 1 0"));
        await phone.Shows("final Issued on");

        // With no reading from the seller nothing is shared, so the supplier bills all 4 kWh.
        await Assertions.Expect(phone.GetByRole(AriaRole.Row, new() { Name = "Correction of" })).ToContainTextAsync("1.20");
        await desk.Shows("final");
    }
}
