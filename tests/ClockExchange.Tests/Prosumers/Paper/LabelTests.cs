using ClockExchange.Prosumers;
using ClockExchange.Prosumers.Paper;
using ClockExchange.Solvers;

namespace ClockExchange.Tests.Prosumers.Paper;

public sealed class LabelTests
{
    private readonly SeededRandom random = new(1);

    [Fact]
    public void No_point_of_a_fine_grid_beats_a_buyers_answer()
    {
        for (var draw = 0; draw < 200; draw++)
        {
            var (range, taste, prices) = (Range(), Taste(), Prices(3));
            double Utility(double standard, double green, double local)
            {
                var total = standard + green + local;
                return (range.Worth * total) - (range.Curvature * total * total) + (taste.Green * green) + (taste.Local * local)
                    + (taste.Balance * Math.Min(green, local)) + (taste.GreenShare * green / total)
                    - Vectors.Dot(prices, [standard, green, local]);
            }

            var answer = new Prosumer("buyer", new LabelBuyer([range], [taste], green: true, local: true)).Respond(prices);
            var best = Enumerable.Max(
                from step in Enumerable.Range(0, 41)
                let total = range.Least + ((range.Most - range.Least) * step / 40)
                from green in Enumerable.Range(0, 13)
                from local in Enumerable.Range(0, 13 - green)
                select Utility(total * (12 - green - local) / 12, total * green / 12, total * local / 12));
            Assert.InRange(answer.Package.Sum(), range.Least - 1e-12, range.Most + 1e-12);
            Near(Utility(answer.Package[0], answer.Package[1], answer.Package[2]), answer.Utility, 1e-12);
            Assert.InRange(answer.Utility, best - 1e-9, best + 0.05);
        }
    }

    [Fact]
    public void Answers_agree_with_the_models()
    {
        for (var draw = 0; draw < 15; draw++)
        {
            var (green, local) = (draw % 5 != 0, draw % 7 != 1);
            AssertAgrees(new LabelBuyer([Range(), Range()], [Taste(), Taste() with { GreenShare = 0 }], green, local));
            AssertAgrees(new LabelSeller(Curve.Selling([5, 9], Prices(2), [0, 1]), labels: 3));
            AssertAgrees(Placed.In(new CurvedTrader([Range(), Range()]), [1], marketKinds: 3));
        }
    }

    [Fact]
    public void The_model_values_any_package_as_the_buyer_does()
    {
        for (var draw = 0; draw < 30; draw++)
        {
            var (range, model) = (Range(), new Model());
            var buyer = new LabelBuyer([range], [Taste()], green: true, local: true);
            var (parts, total) = (Prices(3), random.Uniform(range.Least, range.Most));
            var package = Array.ConvertAll(parts, part => total * part / parts.Sum());
            buyer.AddTo(model).Zip(package).ToList().ForEach(volume => model.Equal(volume.First, volume.Second));
            Near(buyer.Value(package), Miqp.Solve(model, Deadline.Never).Objective, 1e-5);
        }
    }

    [Fact]
    public void A_producer_sells_each_kilowatt_hour_once_under_its_dearest_label()
    {
        var seller = new Prosumer("roof", Placed.In(new LabelSeller(Curve.Selling([5, 9], [10, 10], [0, 0]), 2), [0, 2], 3));
        Assert.Equal([0, -9, 0, 0, -5, 0], seller.Respond([20, 30, 99, 99, 25, 28]).Package);
    }

    [Fact]
    public void Only_a_share_of_a_total_that_can_vary_is_not_convex()
    {
        static bool IsConvex(double least, double share) =>
            new LabelBuyer([new(least, 4, 1, 0)], [new(1, 1, 1, share)], true, true).IsConvex;
        Assert.Equal([false, true, true], [IsConvex(1, 1), IsConvex(4, 1), IsConvex(1, 0)]);
    }

    private void AssertAgrees(IDevice device)
    {
        var (member, prices) = (new Prosumer("member", device), Prices(6));
        var answer = member.Respond(prices);
        Assert.Equal(-1, device.Limits.FirstBreach(answer.Package));
        Near(Miqp.Solve(member.QueryModel(prices).Model, Deadline.Never).Objective, answer.Utility, 1e-5);
    }

    private double Often(double most) => Math.Max(0, random.Uniform(-most / 3, most));

    private double[] Prices(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Uniform(20, 45))];

    private LabelTaste Taste() => new(Often(8), Often(8), Often(20), Often(60));

    private Curve Range()
    {
        var least = random.Uniform(0.5, 4);
        return new(least, least + Often(10), random.Uniform(20, 45), Often(2));
    }
}
