namespace ClockExchange.Auto;

/// <summary>Decides the phase of each round. It goes by the rounds as they were held, so an auction can be replayed.</summary>
/// <param name="tuning">The opening rounds, and those between closings.</param>
/// <param name="fitting">Who can be asked stepped quotes.</param>
/// <param name="lastRound">The number of the last round allowed.</param>
internal sealed class Agenda(SearchTuning tuning, Fitting fitting, int lastRound)
{
    /// <summary>The fitting rounds that follow a closing round: two of each kind.</summary>
    private const int FittingRounds = 4;

    /// <summary>If members need fitting, one in this many of all rounds is kept for it, at the end.</summary>
    private const int KeptOneIn = 5;

    private const int NoFitting = 0;

    /// <summary>The latest round for a closing.</summary>
    private readonly int lastClosing = lastRound - (fitting.IsNeeded ? Math.Min(FittingRounds, lastRound / KeptOneIn) : 0);

    private int earliestClosing = tuning.FirstClosing;
    private int fittingUntil = NoFitting;

    public AutoPhase First => Next(round: 1, pricesHaveSettled: false);

    public bool IsOpening(int round) => round <= tuning.OpeningRounds;

    public AutoPhase PhaseOf(Round round) => round.Announcement switch
    {
        { IsFitting: true } => AutoPhase.Fitting,
        { IsProbe: true } => AutoPhase.Probing,
        _ => IsOpening(round.Number) ? AutoPhase.Opening : AutoPhase.Closing,
    };

    public bool IsLast(Round round) => round.Number >= lastRound;

    /// <summary>Whether prices should have settled by this round. If the proof still lags, the offers are what is missing.</summary>
    public bool IsLate(int round) => round >= tuning.LateRound;

    /// <summary>Notes a round at one price for all, and tells whether fitting rounds follow it.</summary>
    /// <param name="round">The round.</param>
    /// <param name="mixWouldDo">Whether the result would be good enough if every member accepted mixes.</param>
    public bool Close(Round round, bool mixWouldDo)
    {
        var wholeOffersAreDue = fitting.IsNeeded && (mixWouldDo || round.Number >= lastClosing);
        var fits = wholeOffersAreDue || (fitting.IsPossible && IsLate(round.Number));
        earliestClosing = round.Number + tuning.ProbesBetweenClosings + 1;
        fittingUntil = fits ? round.Number + FittingRounds : NoFitting;
        return fits;
    }

    /// <summary>Ends any fitting, and lets the very next round be a closing one.</summary>
    public void AllowClosing()
    {
        earliestClosing = 1;
        fittingUntil = NoFitting;
    }

    public AutoPhase Next(int round, bool pricesHaveSettled)
    {
        if (IsOpening(round))
        {
            return AutoPhase.Opening;
        }

        var isFitting = fittingUntil != NoFitting && (round <= fittingUntil || round > lastClosing);
        if (isFitting)
        {
            return AutoPhase.Fitting;
        }

        var isWorthTrying = round >= earliestClosing && (pricesHaveSettled || IsLate(round));
        return isWorthTrying || round >= lastClosing ? AutoPhase.Closing : AutoPhase.Probing;
    }
}
