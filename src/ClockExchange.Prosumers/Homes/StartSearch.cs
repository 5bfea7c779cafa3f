namespace ClockExchange.Prosumers.Homes;

/// <summary>Finds when to start one run of an appliance while everything else stays as it is.</summary>
internal static class StartSearch
{
    /// <summary>The cheapest of the starts that pass the connection's limits least, and the earliest of equals.</summary>
    public static int Best(Installation installation, MeterTerms[] meter, double[][] flows, int[] starts, int run)
    {
        var terms = installation.Runs[run];
        var around = Without(installation, meter, flows, starts, run);
        var idle = new (double Cost, double Breach)[installation.Slots];
        for (var h = terms.FirstStart; h < Math.Min(idle.Length, terms.LastStart + terms.Cycle.Length); h++)
        {
            idle[h] = (around[h].Cost(0), around[h].Breach(0));
        }

        var best = (Start: terms.FirstStart, Cost: double.PositiveInfinity, Breach: double.PositiveInfinity);
        for (var start = terms.FirstStart; start <= terms.LastStart; start++)
        {
            var cost = terms.CostAhead(start);
            var breach = 0.0;
            var cycle = terms.Within(installation.Slots, start);
            for (var k = 0; k < cycle.Length; k++)
            {
                var slot = around[start + k];
                cost += slot.Cost(cycle[k]) - idle[start + k].Cost;
                breach += slot.Breach(cycle[k]) - idle[start + k].Breach;
            }

            var fitsAsWell = breach <= best.Breach + Rounding.Volume;
            if (breach < best.Breach - Rounding.Volume || (fitsAsWell && Rounding.IsLess(cost, best.Cost)))
            {
                best = (start, cost, breach);
            }
        }

        return best.Start;
    }

    /// <summary>Moves each run in turn to its best start.</summary>
    public static int[] Improve(Installation installation, MeterTerms[] meter, double[][] flows, int[] starts)
    {
        int[] moved = [.. starts];
        for (var r = 0; r < moved.Length; r++)
        {
            moved[r] = installation.Runs[r].Starts > 1 ? Best(installation, meter, flows, moved, r) : moved[r];
        }

        return moved;
    }

    /// <summary>What a run finds behind the meter.</summary>
    public static Surroundings Without(Installation installation, MeterTerms[] meter, double[][] flows, int[] starts, int run)
    {
        // A start after the last slot draws nothing.
        int[] others = [.. starts];
        others[run] = installation.Slots;
        return installation.Around(meter, flows, others);
    }
}
