using ClockExchange.Prosumers.Kernels;

namespace ClockExchange.Prosumers.Homes;

/// <summary>A convex cost of a flow, as stretches in rising order of price.</summary>
internal sealed class ConvexCost
{
    private readonly List<(double Length, double Price)> stretches = [];
    private double least;
    private double atLeast;
    private double length;

    public Interval Domain => new(least, least + length);

    public void Reset(double flow, double cost)
    {
        stretches.Clear();
        least = flow;
        atLeast = cost;
        length = 0;
    }

    /// <summary>Adds a source of so many kWh at a price.</summary>
    public void Add(double amount, double price)
    {
        if (amount <= 0)
        {
            return;
        }

        var place = stretches.Count;
        while (place > 0 && stretches[place - 1].Price > price)
        {
            place--;
        }

        stretches.Insert(place, (amount, price));
        length += amount;
    }

    /// <summary>Adds a device that may take so many kWh, each of which is worth this.</summary>
    public void AddTaker(double amount, double worth)
    {
        least -= amount;
        atLeast -= amount * worth;
        Add(amount, worth);
    }

    public double At(double flow)
    {
        var cost = atLeast;
        var left = flow - least;
        foreach (var (amount, price) in stretches)
        {
            cost += price * double.MinNative(amount, double.MaxNative(0, left));
            left -= amount;
        }

        return cost;
    }

    public double CornerAfter(double flow)
    {
        var corner = least;
        foreach (var (amount, _) in stretches)
        {
            corner += amount;
            if (corner > flow + Rounding.Flow)
            {
                return corner;
            }
        }

        return double.PositiveInfinity;
    }
}
