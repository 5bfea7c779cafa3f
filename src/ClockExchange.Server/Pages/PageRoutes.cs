using Microsoft.AspNetCore.StaticFiles;

namespace ClockExchange.Server.Pages;

/// <summary>
/// The pages are fixed files in this assembly, which call the API with a token like any other client. So the server never puts
/// a user's text into markup, and there is no cookie that another site could make a browser send.
/// </summary>
internal static class PageRoutes
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public static Task Protect(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions) = ("no-store", "nosniff");
        return next(context);
    }

    public static void MapPages(this WebApplication app)
    {
        var (assembly, types) = (typeof(PageRoutes).Assembly, new FileExtensionContentTypeProvider().Mappings);
        foreach (var name in assembly.GetManifestResourceNames().Where(name => !name.Contains('/', StringComparison.Ordinal)))
        {
            var type = types[Path.GetExtension(name)] + "; charset=utf-8";
            app.MapGet(name == "index.html" ? "/" : $"/assets/{name}", context =>
            {
                context.Response.Headers.ContentSecurityPolicy = Policy;
                context.Response.Headers["Referrer-Policy"] = "no-referrer";
                return Results.Stream(assembly.GetManifestResourceStream(name)!, type).ExecuteAsync(context);
            });
        }
    }
}
