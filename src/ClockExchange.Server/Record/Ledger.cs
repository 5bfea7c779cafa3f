using ClockExchange.Server.Networks;

namespace ClockExchange.Server.Record;

/// <summary>The state of an auction, as its entries add up. It does no I/O and computes no price.</summary>
public sealed class Ledger
{
    /// <summary>A limit below this counts as 0, since the price rules divide by limits and could overflow.</summary>
    private const double Negligible = 1e-12;

    private readonly Dictionary<Guid, Seat> seats;

    public Ledger(Opened opened, Receipt receipt)
    {
        Opened = opened;
        Head = receipt;
        Standing = new(Phase.Registering, opened.Deadline);
        Products = opened.Delivery.ToProducts();
        var grid = opened.Delivery.Grid();
        Seats = [.. opened.Members.Select(member => new Seat(member, member.Tariff ?? grid))];
        seats = Seats.ToDictionary(seat => seat.Id);
        foreach (var meterOnly in opened.Sharing?.MeterOnly ?? [])
        {
            SeatOf(meterOnly.Member).MeterOnly = meterOnly;
        }

        Awaited = Seats.Count(seat => seat.MeterOnly is null);
        Hedge = opened.Sharing?.Hedge is { } range ? new(Products, new(range.Least, range.Most)) : null;
    }

    public Opened Opened { get; }

    public ImmutableArray<Product> Products { get; }

    /// <summary>Everybody who was enrolled at the start, sorted by name.</summary>
    public ImmutableArray<Seat> Seats { get; }

    /// <summary>Those who registered, sorted by name; empty until the first round.</summary>
    public ImmutableArray<Seat> Bidders { get; private set; } = [];

    public Receipt Head { get; private set; }

    public Standing Standing { get; private set; }

    public List<Announced> Rounds { get; } = [];

    public List<Closed> Closings { get; } = [];

    /// <summary>How many have yet to register, or to answer the latest round.</summary>
    public int Awaited { get; private set; }

    /// <summary>How many entries concerned every member, unlike registrations and answers.</summary>
    public int Milestones { get; private set; }

    public Settled? Settled { get; private set; }

    public Billed? Billed { get; private set; }

    public Confirmed? Confirmed { get; private set; }

    /// <summary>Under firm and posted, all who have shared on the day. Some may have been enrolled after the auction.</summary>
    public Dictionary<Guid, SharingAccount> Accounts { get; } = [];

    /// <summary>The bidders whom the exchange has registered, and for whom it answers.</summary>
    public List<Seat> Represented { get; } = [];

    public AuctionSummary Summary => new(Opened)
    {
        Result = Settled?.Result,
        Confirmed = Confirmed,
        IsBilled = Billed is not null,
        HasEnded = Standing.Deadline is null,
    };

    /// <summary>The operator's hedge. Its answers follow from the prices, so they are not on record.</summary>
    internal Hedge? Hedge { get; }

    /// <summary>Reads a whole record.</summary>
    /// <param name="entries">The entries as they are stored.</param>
    /// <param name="head">Where they must end.</param>
    /// <param name="inspect">Sees each entry but the first before it is applied.</param>
    /// <exception cref="DamagedRecordException">The record is not whole.</exception>
    public static async Task<Ledger> Read(
        IAsyncEnumerable<StoredEntry> entries, Receipt head, Action<Ledger, Entry>? inspect = null)
    {
        Ledger? ledger = null;
        await foreach (var stored in entries)
        {
            var entry = Chain.Open(ledger?.Head ?? Chain.Start, stored);
            if (ledger is null)
            {
                ledger = entry is Opened opened
                    && opened.Format == Opened.FormatFor(opened.Sharing, opened.Network)
                    ? new(opened, stored.Receipt)
                    : throw new DamagedRecordException("entry 1 does not open an auction in format 1, with sharing in 2, or on a network in 3");
            }
            else
            {
                inspect?.Invoke(ledger, entry);
                ledger.Apply(entry, stored.Receipt);
            }
        }

        Chain.RequireEnd(ledger?.Head ?? Chain.Start, head);
        return ledger ?? throw new DamagedRecordException("it has no entries");
    }

    public Seat SeatOf(Guid member) => seats.GetValueOrDefault(member)
        ?? throw new RefusalException(Refusal.NotRegistered, $"Member {member} was not enrolled when this auction started.");

    /// <summary>Whether a member counts in <see cref="Awaited"/>.</summary>
    public bool Awaits(Seat seat) => Rounds.Count == 0
        ? seat is { MeterOnly: null, Bidder: null }
        : seat.Position >= 0 && !seat.Answers.ContainsKey(Rounds.Count);

    /// <summary>The limits that hold for a registration: its own, within the market's power limit.</summary>
    public VolumeLimits LimitsOf(Registration registration)
    {
        var most = Opened.Procedure.PowerLimit * Opened.Delivery.SlotMinutes / 60 ?? double.PositiveInfinity;
        double Held(double limit) => Math.Abs(limit) < Negligible ? 0 : Math.Clamp(limit, -most, most);
        return new(Array.ConvertAll(registration.Least, Held), Array.ConvertAll(registration.Most, Held));
    }

    /// <summary>What the hedge asks for in a round, or null if the auction has none.</summary>
    public double[]? HedgeAnswer(Announced round)
    {
        var package = Hedge is null ? null : new double[Products.Length];
        var prices = round.HedgeProbe ?? round.Prices;
        Hedge?.Answer(round.NetworkPrices?.Hedge is { } placed ? this.AllIn(prices, placed) : prices, package);
        return package;
    }

    public void Apply(Entry entry, Receipt receipt)
    {
        Head = receipt;
        Standing = Standing.After(entry);
        Milestones += entry is Registered or Answered ? 0 : 1;
        switch (entry)
        {
            case Registered group:
                Register(group, receipt);
                break;
            case Answered { Round: var round, Answers: var all }:
                Array.ForEach(all, each => SeatOf(each.Member).Answers.Add(round, new(each.ToAnswer(), receipt)));
                Awaited -= all.Length;
                break;
            case Announced round:
                Open(round);
                break;
            case Closed closed:
                Closings.Add(closed);
                break;
            case Settled settled:
                Settled = settled;
                break;
            case Metered metered:
                Array.ForEach(
                    metered.Meters, each => SeatOf(each.Member).Readings.Add((metered, each, Late: Billed is not null)));
                break;
            case Shared shared:
                Book(shared);
                break;
            case Confirmed confirmed:
                Confirmed = confirmed;
                break;
            case Billed billed:
                Billed = billed;
                break;
        }
    }

    private void Register(Registered group, Receipt receipt)
    {
        foreach (var (member, registration) in group.Registrations)
        {
            var seat = SeatOf(member);
            seat.Register(new(registration, receipt), this);
            Awaited -= seat.MeterOnly is null ? 1 : 0;
            if (group.ByExchange)
            {
                Represented.Add(seat);
            }
        }
    }

    private void Book(Shared shared)
    {
        foreach (var readings in shared.Readings)
        {
            Accounts.TryAdd(readings.Member, new(readings));
            Accounts[readings.Member].Readings = readings;
        }

        foreach (var (member, lines) in shared.Bills)
        {
            Require.Found(Accounts.GetValueOrDefault(member), "member").Book(lines, shared.At, late: Billed is not null);
        }
    }

    private void Open(Announced round)
    {
        if (Rounds.Count == 0)
        {
            Bidders = [.. Seats.Where(seat => seat.Bidder is not null)];
            foreach (var (position, seat) in Bidders.Index())
            {
                seat.Position = position;
            }
        }

        Rounds.Add(round);
        Awaited = Bidders.Length;
    }
}
