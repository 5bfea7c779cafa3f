using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>
/// The machine's Chromium. With CLOCKX_SCREENSHOTS set to a folder, each page that is inspected is saved there.
/// </summary>
internal sealed class Browser(IPlaywright playwright, IBrowser chromium) : IAsyncDisposable
{
    private readonly List<string> faults = [];

    public static async Task<Browser> Launch()
    {
        var path = ClockxProcess.Installed("chromium", "chromium-browser", "google-chrome");
        var playwright = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(60_000);
        return new(playwright, await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = path, Args = ["--disable-gpu", "--disable-quic"] }));
    }

    public async Task<IPage> Open(string url, bool phone = false)
    {
        var page = await chromium.NewPageAsync(new()
        {
            ViewportSize = new() { Width = phone ? 360 : 1200, Height = 800 },
            ColorScheme = phone ? ColorScheme.Dark : ColorScheme.Light,
        });
        var origin = new Uri(url).GetLeftPart(UriPartial.Authority);
        page.SetDefaultTimeout(60_000);
        page.PageError += (_, error) => faults.Add(error);
        page.Request += (_, request) =>
            faults.AddRange(request.Url.Contains(origin, StringComparison.Ordinal) ? [] : [request.Url]);
        page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        await page.GotoAsync(url);
        return page;
    }

    /// <summary>Requires no script error, no request elsewhere, no sideways scrolling and no fault of accessibility.</summary>
    public async Task Inspect(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("CLOCKX_SCREENSHOTS") is { } folder)
        {
            await page.ScreenshotAsync(new() { Path = Path.Combine(folder, name + ".png"), FullPage = true });
        }

        Assert.Empty(faults);
        Assert.True(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{name} is too wide.");
        Assert.Empty(
            (await page.RunAxe()).Violations.Select(violation => $"{name}: {violation.Id} at {violation.Nodes[0].Html}"));
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        playwright.Dispose();
    }
}

internal static class PageSteps
{
    public static Task Shows(this IPage page, string text) => Assertions.Expect(page.Locator("main")).ToContainTextAsync(text);

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>Fills a form and sends it, by keyboard alone.</summary>
    public static async Task Enter(this IPage page, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await page.GetByLabel(label).Locator("visible=true").First.FillAsync(text);
        }

        await page.Keyboard.PressAsync("Enter");
    }
}
