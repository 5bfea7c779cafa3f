namespace ClockExchange.Auto;

/// <summary>What a round of the auto rule is for.</summary>
internal enum AutoPhase
{
    /// <summary>A model of the excess demand sets one price for all.</summary>
    Opening,

    /// <summary>The match proposes prices, and each member is asked at probe prices near them.</summary>
    Probing,

    /// <summary>The match proposes one price for all, at which the auction may end.</summary>
    Closing,

    /// <summary>Stepped quotes draw offers that fit the others'. The auction may end at the prices of the last closing.</summary>
    Fitting,
}
