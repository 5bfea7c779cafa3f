using System.Text;
using Microsoft.Playwright;

namespace ClockExchange.Server.Tests.Pages;

/// <summary>What a person does on a page.</summary>
internal static class PageSteps
{
    public static Task Shows(this IPage page, string text) => Assertions.Expect(page.Locator("main")).ToContainTextAsync(text);

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Row(this IPage page, string text) => page.Locator("tr", new() { HasText = text });

    public static Task Follow(this IPage page, string link) =>
        page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    public static Task Unfold(this IPage page, string title) =>
        page.Locator("summary", new() { HasText = title }).First.ClickAsync();

    public static Task SetDate(this IPage page, TimeProvider time) => page.Clock.SetFixedTimeAsync(time.GetUtcNow().UtcDateTime);

    /// <summary>Fills a form and sends it, by keyboard alone.</summary>
    public static async Task Enter(this IPage page, params (string Label, string Text)[] fields)
    {
        foreach (var (label, text) in fields)
        {
            await page.GetByLabel(label).Locator("visible=true").First.FillAsync(text);
        }

        await page.Keyboard.PressAsync("Enter");
    }

    public static Task Choose(this IPage page, string label, string name, string content) => page.GetByLabel(label)
        .Locator("visible=true")
        .SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(content) });

    /// <summary>Drags a file onto the page's only place for files.</summary>
    public static async Task Drop(this IPage page, string name, string content)
    {
        var dataTransfer = await page.EvaluateHandleAsync(
            "([name, content]) => { const held = new DataTransfer(); held.items.add(new File([content], name)); return held; }",
            new[] { name, content });
        await page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer });
    }

    /// <summary>Clicks a button, and returns the path of the file that it downloads.</summary>
    public static async Task<string> SaveFrom(this IPage page, string button) =>
        await (await page.RunAndWaitForDownloadAsync(() => page.Button(button).ClickAsync())).PathAsync();
}
