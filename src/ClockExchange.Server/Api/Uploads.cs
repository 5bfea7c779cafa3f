using ClockExchange.Series;
using Microsoft.AspNetCore.Mvc;

namespace ClockExchange.Server.Api;

/// <summary>Marks a route whose body is a file as its publisher wrote it, of any type and in any encoding.</summary>
internal sealed class FileBody;

/// <summary>Takes files in. Only two are worked on at a time, since each is held in memory several times over.</summary>
internal sealed class Uploads : IDisposable
{
    private const int MostProblemsShown = 10;

    private readonly SemaphoreSlim turns = new(2);

    /// <summary>Runs work on the file's name and bytes. What is wrong with the file becomes a refusal.</summary>
    public async Task<T> Receive<T>(HttpContext context, string? name, Func<string, ReadOnlyMemory<byte>, Task<T>> work)
    {
        name ??= "upload";
        Require.Name("name", name);
        Require.That(
            context.Request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) is not true,
            "Send the file itself as the body, and not within a form. With curl, that is --data-binary @FILE.");
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body, context.RequestAborted);
        Require.That(body.Length > 0, $"{name}: the file is empty.");
        await turns.WaitAsync(context.RequestAborted);
        try
        {
            return await work(name, body.GetBuffer().AsMemory(0, (int)body.Length));
        }
        catch (InputException error)
        {
            var more = error.Problems.Count - MostProblemsShown;
            var shown = string.Join('\n', error.Problems.Take(MostProblemsShown));
            throw new RefusalException(Refusal.Invalid, more > 0 ? $"{shown}\nAnd {more} more." : shown);
        }
        finally
        {
            turns.Release();
        }
    }

    public void Dispose() => turns.Dispose();
}

internal static class FileRoutes
{
    public static RouteHandlerBuilder TakesFile(this RouteHandlerBuilder route, int mostBytes) =>
        route.WithMetadata(new FileBody(), new RequestSizeLimitAttribute(mostBytes)).Accepts<Stream>("*/*");
}
