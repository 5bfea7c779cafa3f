using Microsoft.Playwright;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>The file report.html, as a browser shows it.</summary>
public sealed class ReportTests
{
    private const string Hostile = "<img src=x onerror=alert(1)> & \"Zoë\"";

    private const string Street = $$"""
        format: 1
        name: '{{Hostile}}'
        timeZone: Europe/Vienna
        start: 2026-06-21
        slot: 6h
        currency: EUR
        grid: {import: 0.30, export: 0.10}
        members:
          - {name: '{{Hostile}}', devices: [{type: solar, profile: [0, 4, 6, 0]}]}
          - {name: buyer, devices: [{type: load, profile: [1, 4, 6, 1]}]}
        """;

    /// <summary>The names of the charts' texts that reach beyond their picture.</summary>
    private const string CutOff = """
        [...document.querySelectorAll('svg text')].filter(text => {
            const inner = text.getBoundingClientRect(), outer = text.ownerSVGElement.getBoundingClientRect();
            return inner.left < outer.left - 1 || inner.right > outer.right + 1 || inner.bottom > outer.bottom + 1;
        }).map(text => text.textContent)
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_report_fits_loads_nothing_and_shows_the_saving_and_names_as_text(bool phone)
    {
        await using var browser = await Browser.Launch();
        using var folder = new TempFolder();
        Run.Done("clear", folder.Write("street.yaml", Street), "--out", folder["out"]);
        var page = await browser.Open(new Uri(Path.Combine(folder["out"], "report.html")).AbsoluteUri, phone);

        // The 10 kWh that the two share are each worth 0.20 more than at the grid.
        await Assertions.Expect(page.Locator(".lead")).ToContainTextAsync("2.00 EUR");
        await Assertions.Expect(page.Locator("h1")).ToHaveTextAsync(Hostile);
        var member = page.Locator("details", new() { HasText = Hostile });
        await Assertions.Expect(member.Locator("svg")).ToBeHiddenAsync();
        await member.Locator("summary").PressAsync("Enter");
        await Assertions.Expect(member.Locator("svg")).ToBeVisibleAsync();
        Assert.Equal(0, await page.Locator("img, script").CountAsync());
        Assert.Empty(await page.EvaluateAsync<string[]>(CutOff));
        await browser.Inspect(page, phone ? "report-phone" : "report");
    }
}
