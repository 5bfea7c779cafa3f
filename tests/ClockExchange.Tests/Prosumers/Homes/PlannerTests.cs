using ClockExchange.Prosumers.Homes;
using ClockExchange.Tests.Prosumers.Homes.Physics;

namespace ClockExchange.Tests.Prosumers.Homes;

/// <summary>The planner's methods on homes that are larger than those of the contract suite.</summary>
public sealed class PlannerTests
{
    private static readonly int Times = int.TryParse(Environment.GetEnvironmentVariable("CLOCKX_FUZZ_TIMES"), out var times) ? times : 1;

    private static readonly DevicePhysics[] FullHome =
        [new LoadPhysics(), new GeneratorPhysics(), new BatteryPhysics(), new HeatPumpPhysics(), new ElectricVehiclePhysics()];

    [Fact]
    public void The_network_finds_the_general_solvers_optimum()
    {
        var solved = 0;
        foreach (var seed in Enumerable.Range(0, 60 * Times))
        {
            var draw = new EquippedHomes(seed, 24, 48);
            var terms = draw.Terms(0, [.. FullHome, new BatteryPhysics(), new WaterTankPhysics()]) with { Peaks = [] };
            var bare = new Installation(terms);
            var installation = bare.With(FittedHome.Wanted(bare, terms.SlotHours).Select(store => WithoutSwitches(store).Soften()));
            MeterTerms[] meter = [.. terms.AtSupplier().Select(slot => slot with { Above = Math.Abs(slot.Above) + Math.Abs(slot.Below), Below = Math.Abs(slot.Below) })];
            if (JointSearch.Plan(installation, meter, known: null) is { } found)
            {
                Near(HouseholdSolver.Solve(installation, meter)!.Cost, found.Cost, 1e-7, $"Seed {seed}.");
                solved++;
            }
        }

        Assert.InRange(solved, 40 * Times, 60 * Times);
    }

    [Fact]
    public void An_answer_that_is_not_proven_is_within_its_gap_and_beats_the_plan_alone()
    {
        var unproven = 0;
        var missed = 0.0;
        var gained = 0.0;
        foreach (var seed in Enumerable.Range(0, 25 * Times))
        {
            // Its own supplier is cheaper than the market in every slot, so it can resell.
            var draw = new EquippedHomes(seed, 10, 12);
            var terms = draw.Terms(0.1, FullHome) with { Tariff = [.. draw.Products.Select(_ => new SupplierPrices(0.05, 0.12))] };
            var quote = new Quote([.. draw.Dice.Each(() => draw.Dice.Between(0.15, 0.3))]);
            if (EquippedHomes.Build(terms) is not { Warnings: [] } home)
            {
                continue;
            }

            var package = new double[terms.Slots];
            var gap = home.Answer(quote, package);
            var utility = home.ValueOfAnswer(package) - quote.Cost(package);
            var best = HomeOracle.BestUtility(terms, quote)!.Value;
            var alone = home.Value(new double[terms.Slots]);
            Assert.True(best - utility >= -1e-5 && best - utility <= gap + 1e-5, $"Seed {seed}: {utility} + {gap} against {best}.");
            Assert.True(utility >= alone - 1e-6, $"Seed {seed}.");
            ReplayedDay.Check(home, home.Schedule(package), package, $"Seed {seed}.");
            unproven += gap > 0 ? 1 : 0;
            missed += best - utility;
            gained += best - alone;
        }

        Assert.InRange(unproven, 3, 25 * Times);
        Assert.InRange(missed / gained, -1e-6, 0.02);
    }

    [Fact]
    public void A_cars_peak_from_sorted_prices_is_the_general_solvers()
    {
        var sorted = 0;
        foreach (var seed in Enumerable.Range(0, 150 * Times))
        {
            var draw = new EquippedHomes(seed, 4, 24);
            var terms = draw.Terms(0, new LoadPhysics(), new GeneratorPhysics(), new ElectricVehiclePhysics()) with
            {
                InverterLimit = double.PositiveInfinity,
                Peaks = [new(0..draw.Dice.Slots, draw.Dice.Between(0.01, 0.3), draw.Dice.Maybe(0.4, 3))],
            };
            var bare = new Installation(terms);
            var installation = bare.With(FittedHome.Wanted(bare, terms.SlotHours).Select(store => ChargingOnly(store, draw.Dice)));
            MeterTerms Priced(MeterTerms slot) => slot with
            {
                Above = Math.Round(draw.Dice.Between(0.1, 0.4), 1),
                Below = draw.Dice.Between(0, 0.1),
                Step = new(draw.Dice.Between(0, 2), draw.Dice.Maybe(0.3, 0.2)),
            };
            var meter = Array.ConvertAll(terms.AtSupplier(), Priced);
            if (ChargingPeak.Find(installation, meter) is not null && HouseholdSolver.Solve(installation, meter) is { } best)
            {
                Near(best.Cost, PeakSearch.Plan(installation, meter)!.Cost, 1e-7, $"Seed {seed}.");
                sorted++;
            }
        }

        Assert.InRange(sorted, 75 * Times, 150 * Times);
    }

    /// <summary>The contract suite's homes are too short for these methods, which would hand them to the general solver.</summary>
    [Fact]
    public void An_estimate_of_any_home_is_within_its_gap_of_the_general_solvers_optimum()
    {
        var estimated = 0;
        foreach (var seed in Enumerable.Range(0, 80 * Times))
        {
            var draw = new EquippedHomes(seed, 3, 8);
            var terms = draw.Terms(0.5, new BatteryPhysics(), new GeneratorPhysics());
            terms = terms with
            {
                Tariff = [.. draw.Products.Select(_ => new SupplierPrices(draw.Dice.Between(-0.1, 0.3), draw.Dice.Between(-0.05, 0.4)))],
                Peaks = seed % 2 == 0 ? [new(0..terms.Slots, draw.Dice.Between(0.01, 0.3), draw.Dice.Maybe(0.4, 3))] : [],
            };
            if (HomeOracle.BestUtility(terms) is not { } best)
            {
                continue;
            }

            var bare = new Installation(terms);
            var installation = bare.With(FittedHome.Wanted(bare, terms.SlotHours).Select(store => store.Soften()));
            var found = terms.Peaks.IsEmpty
                ? Planner.Estimate(installation, terms.AtSupplier(), known: null)!
                : PeakBisection.Plan(installation, terms.AtSupplier(), known: null)!;
            var miss = found.Cost + terms.StandingCharge + best;
            Assert.True(miss >= -1e-5 && miss <= found.Gap + 1e-5, $"Seed {seed}: it misses by {miss}, with a gap of {found.Gap}.");
            estimated++;
        }

        Assert.InRange(estimated, 30 * Times, 80 * Times);
    }

    [Fact]
    public void No_battery_discharges_while_solar_is_curtailed_unless_that_pays()
    {
        // In the first home, one battery's gentler plan leaves solar over where the other discharges.
        var curtailing = 0;
        foreach (var seed in Enumerable.Range(0, 60 * Times).Prepend(170))
        {
            // Exports cost money and imports do too, so room in a battery is worth nothing.
            var draw = new EquippedHomes(seed, 6, 10);
            var drawn = draw.Terms(0.2, FullHome[..(3 + (seed % 3))]);
            var terms = drawn with
            {
                Tariff = [.. draw.Products.Select(_ => new SupplierPrices(-0.05, 0.3))],
                Devices = [.. drawn.Devices.Select(device => device is Generator solar ? solar with { Curtails = true } : device)],
                InverterLimit = double.PositiveInfinity,
            };
            var devices = EquippedHomes.Build(terms)?.PlanAlone().Devices ?? [];
            for (var h = 0; h < terms.Slots; h++)
            {
                if (devices.Sum(each => each.Device is Generator solar ? solar.Energy[h] + each.Flows[h] : 0) > DevicePhysics.Slack)
                {
                    Assert.True(devices.All(each => each.Device is not Battery || each.Flows[h] > -DevicePhysics.Slack), $"Seed {seed}.");
                    curtailing++;
                }
            }
        }

        Assert.InRange(curtailing, 30, int.MaxValue);
    }

    [Fact]
    public void A_meter_price_counts_on_the_whole_flow_and_the_meter_follows_what_was_answered()
    {
        foreach (var seed in Enumerable.Range(0, 30 * Times))
        {
            var draw = new EquippedHomes(seed);
            var terms = draw.Terms(0.3, FullHome[..3]);
            if (EquippedHomes.Build(terms) is not { Warnings: [] } home)
            {
                continue;
            }

            var prices = draw.InRange();
            var onMeter = draw.Dice.Each(() => draw.Dice.Between(-0.2, 0.2));
            var package = new double[terms.Slots];
            var meter = new double[terms.Slots];
            home.Answer(new(prices), onMeter, package, meter);
            var plan = home.Schedule(package, meter);
            Near(meter, plan.Meter, DevicePhysics.Slack, $"Seed {seed}.");

            // A price on the whole flow is one that the market and the supplier both add.
            var dearer = terms with
            {
                Tariff = [.. terms.Tariff.Zip(onMeter, (own, more) => new SupplierPrices(own.Export + more, own.Import + more))],
            };
            var best = HomeOracle.BestUtility(dearer, new([.. prices.Zip(onMeter, (price, more) => price + more)]));
            var paid = Vectors.Dot(prices.AsSpan(), package) + Vectors.Dot(onMeter, meter);
            Near(best!.Value, home.Value(plan, package) - paid, 1e-5, $"Seed {seed}.");
        }
    }

    /// <summary>The store without discharging. By chance, the days ahead value its last state.</summary>
    private static StoreTerms ChargingOnly(StoreTerms store, Dice dice)
    {
        var slots = WithoutSwitches(store).Slots.Select(slot => slot with { Flows = slot.Flows with { Low = 0 } });
        var charging = (store with { Slots = [.. slots] }).Soften();
        var (low, high) = charging.Slots[^1].States;
        var atMiddle = dice.Between(0.3, 0.5) * (high - low) / 2;
        var atTop = atMiddle + (dice.Between(0, 0.3) * (high - low) / 2);
        return high > low && dice.Chance(0.6)
            ? charging with { EndWorth = new([(low, 0), ((low + high) / 2, atMiddle), (high, atTop)]) }
            : charging;
    }

    private static StoreTerms WithoutSwitches(StoreTerms store) =>
        store with { GridCharge = true, GridDischarge = true, Slots = [.. store.Slots.Select(slot => slot with { LeastCharge = 0 })] };
}
