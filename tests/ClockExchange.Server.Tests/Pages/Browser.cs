using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>
/// The machine's Chromium. With CLOCKX_SCREENSHOTS set to a folder, each inspected page and each last one is saved there.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private const int Phone = 360;
    private const int Desktop = 1200;
    private const int Height = 800;

    private const string TooWide = """
        [document.documentElement, ...document.querySelectorAll(".scroll")]
          .filter(element => element.scrollWidth > element.clientWidth).map(element => element.ariaLabel ?? "the page")
        """;

    private readonly List<string> faults = [];

    public static string? Pictures => Environment.GetEnvironmentVariable("CLOCKX_SCREENSHOTS");

    public static async Task<Browser> Launch()
    {
        var path = ClockxProcess.Installed("chromium", "chromium-browser", "google-chrome");
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(60_000);
        return new(playwright, await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] }));
    }

    public async Task<IPage> Open(string url, bool phone = false, string locale = "en-GB", TimeProvider? time = null)
    {
        var page = await chromium.NewPageAsync(new()
        {
            ViewportSize = new() { Width = phone ? Phone : Desktop, Height = Height },
            Locale = locale,
            ColorScheme = phone ? ColorScheme.Dark : ColorScheme.Light,
        });
        var origin = new Uri(url).GetLeftPart(UriPartial.Authority);
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) =>
            faults.AddRange(request.Url.Contains(origin, StringComparison.Ordinal) ? [] : [request.Url]);
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        if (time is not null)
        {
            await page.SetDate(time);
        }

        await page.GotoAsync(url);
        return page;
    }

    /// <summary>
    /// Requires no script error, no request elsewhere, no empty chart and no fault of accessibility. At the width of a phone
    /// and of a desktop, neither the page nor any table may need scrolling sideways.
    /// </summary>
    public async Task Inspect(IPage page, string name)
    {
        var own = page.ViewportSize!.Width;
        foreach (var width in new[] { own == Phone ? Desktop : Phone, own })
        {
            await page.SetViewportSizeAsync(width, Height);
            await Picture(page, $"{name}-{width}");
            var wide = await page.EvaluateAsync<string[]>(TooWide);
            Assert.True(wide is [], $"At {width} pixels, these are too wide on {name}: {string.Join(", ", wide)}.");
        }

        await Assertions.Expect(page.Locator("figure:visible:not(:has(path))")).ToHaveCountAsync(0);
        Assert.Empty(faults);
        var violations = (await page.RunAxe()).Violations;
        Assert.Empty(violations.Select(violation => $"{name}: {violation.Id} at {violation.Nodes[0].Html}"));
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (i, page) in chromium.Contexts.SelectMany(context => context.Pages).Index())
        {
            await Picture(page, $"last-{i}");
        }

        await chromium.DisposeAsync();
        playwright.Dispose();
    }

    private static Task Picture(IPage page, string name) => Pictures is { } folder
        ? page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true })
        : Task.CompletedTask;
}
