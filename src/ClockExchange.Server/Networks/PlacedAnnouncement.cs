namespace ClockExchange.Server.Networks;

/// <summary>A round on a network as it goes on record. The auction itself lists the meters' flows after the products.</summary>
/// <param name="Plain">What concerns the products.</param>
/// <param name="Places">For each member of the market, the network's price in each slot.</param>
internal sealed record PlacedAnnouncement(Announcement Plain, double[][] Places)
{
    public static PlacedAnnouncement Split(Announcement whole, int products)
    {
        var asked = whole.Probes!;
        Quote Traded(Quote quote) => new(quote.Target[..products], quote.Below[..products], quote.Above[..products]);
        var plain = new Announcement(whole.Prices[..products], whole.IsProbe ? Array.ConvertAll(asked, prices => prices[..products]) : null)
        {
            Steps = whole.Steps?.Select(quote => quote is null ? null : Traded(quote)).ToArray(),
        };
        return new(plain, [.. asked.Select((_, member) => whole.QuoteFor(member).Above[products..].ToArray())]);
    }

    /// <summary>A network's price does not step, so the targets that were left out make no difference.</summary>
    public Announcement Join()
    {
        var zeros = new double[Places[0].Length];
        Quote Whole(Quote quote, double[] place) => new([.. quote.Target, .. zeros], [.. quote.Below, .. place], [.. quote.Above, .. place]);
        return new([.. Plain.Prices, .. zeros], [.. Places.Select((place, member) => Plain.For(member).AddRange(place))])
        {
            IsProbe = Plain.IsProbe,
            Steps = Plain.Steps?.Zip(Places, (quote, place) => quote is null ? null : Whole(quote, place)).ToArray(),
        };
    }
}
