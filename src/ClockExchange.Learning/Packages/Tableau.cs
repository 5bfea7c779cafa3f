namespace ClockExchange.Learning.Packages;

/// <summary>
/// A small dense LP in which every variable has two bounds, solved by the dual simplex method. With such bounds any basis
/// can be made dual feasible, so every change of gains or bounds starts from the last basis.
/// </summary>
/// <remarks>Variables 0 to columns − 1 are free to choose; variable columns + r is the sum that row r states.</remarks>
internal sealed class Tableau
{
    private const double Feasible = 1e-10;

    private readonly int rows;
    private readonly int columns;
    private readonly int stride;

    /// <summary>How each basic variable, and in the last row the objective, changes with each other variable.</summary>
    private readonly double[] slopes;

    /// <summary>The value of each basic variable, and last that of the objective.</summary>
    private readonly double[] levels;

    /// <summary>For each column, the signed distance from the bound that it is on to its other bound.</summary>
    private readonly double[] room;
    private readonly (double Least, double Most)[] bounds;

    /// <summary>The variable in each column, and then in each row.</summary>
    private readonly int[] occupants;
    private readonly RatioTest ratios;

    public Tableau(int rows, int columns)
    {
        (this.rows, this.columns, stride) = (rows, columns, Lanes.Padded(columns));
        (slopes, levels) = (new double[(rows + 1) * stride], new double[rows + 1]);
        (room, ratios) = (new double[stride], new(stride));
        (bounds, occupants) = (new (double, double)[columns + rows], new int[columns + rows]);
    }

    /// <summary>Never below the optimum, and equal to it once solved.</summary>
    public double Objective => levels[rows];

    public Span<double> Row(int row) => slopes.AsSpan(row * stride, stride);

    /// <summary>Begins a new problem, to be stated by <see cref="Bound"/>, <see cref="Row"/> and <see cref="Define"/>.</summary>
    public void Clear()
    {
        Array.Clear(slopes);
        for (var place = 0; place < occupants.Length; place++)
        {
            occupants[place] = place;
        }
    }

    public void Bound(int variable, double least, double most) =>
        (bounds[variable], room[variable]) = ((least, most), most - least);

    /// <summary>Completes a row, whose variable runs from 0 to <paramref name="most"/>.</summary>
    public void Define(int row, double constant, double most)
    {
        var slope = Row(row);
        for (var column = 0; column < columns; column++)
        {
            constant += slope[column] * bounds[column].Least;
        }

        (levels[row], bounds[columns + row]) = (constant, (0, most));
    }

    /// <summary>Sets the objective, with a gain for every variable, and moves each column to the bound that it favours.</summary>
    public void Maximise(ReadOnlySpan<double> gains, double constant)
    {
        var reduced = Row(rows);
        for (var column = 0; column < columns; column++)
        {
            reduced[column] = gains[occupants[column]];
            constant += reduced[column] * ColumnValue(column);
        }

        for (var row = 0; row < rows; row++)
        {
            var gain = gains[occupants[columns + row]];
            Lanes.AddScaled(reduced, gain, Row(row));
            constant += gain * levels[row];
        }

        levels[rows] = constant;
        for (var column = 0; column < columns; column++)
        {
            if (reduced[column] * room[column] > 0)
            {
                Flip(column);
            }
        }
    }

    public void CopyFrom(Tableau other)
    {
        other.slopes.AsSpan().CopyTo(slopes);
        other.levels.AsSpan().CopyTo(levels);
        other.room.AsSpan().CopyTo(room);
        other.bounds.AsSpan().CopyTo(bounds);
        other.occupants.AsSpan().CopyTo(occupants);
    }

    public (int Variable, double Value) Basic(int row) => (occupants[columns + row], levels[row]);

    public void FixBasic(int row, double value) => bounds[occupants[columns + row]] = (value, value);

    /// <summary>Writes the values of the first variables, within their bounds.</summary>
    public void Read(Span<double> values)
    {
        for (var place = 0; place < occupants.Length; place++)
        {
            if (occupants[place] is var variable && variable < values.Length)
            {
                values[variable] = place < columns
                    ? ColumnValue(place)
                    : Math.Clamp(levels[place - columns], bounds[variable].Least, bounds[variable].Most);
            }
        }
    }

    /// <summary>Solves, but returns false once no point can be above the floor, or the budget of pivots is spent.</summary>
    public bool Exceeds(double floor, ref int budget)
    {
        while (Objective > floor && --budget > 0)
        {
            var (row, shortfall) = WorstRow();
            if (row < 0)
            {
                return true;
            }

            if (Entering(row, shortfall, floor) is not (>= 0 and var column))
            {
                break;
            }

            Pivot(row, column, toLeast: shortfall > 0);
        }

        return false;
    }

    private double ColumnValue(int column) => room[column] < 0 ? bounds[occupants[column]].Most : bounds[occupants[column]].Least;

    /// <summary>The row furthest outside its bounds, and what must be added to it.</summary>
    private (int Row, double Shortfall) WorstRow()
    {
        var (worst, distance) = (-1, Feasible);
        for (var row = 0; row < rows; row++)
        {
            var (least, most) = bounds[occupants[columns + row]];
            var outside = double.MaxNative(least - levels[row], levels[row] - most);
            if (outside > distance)
            {
                (worst, distance) = (row, outside);
            }
        }

        return (worst, worst >= 0 && levels[worst] > bounds[occupants[columns + worst]].Most ? -distance : distance);
    }

    /// <summary>The long-step ratio test: flips the cheapest columns, and returns the first that can make up the rest.</summary>
    private int Entering(int row, double shortfall, double floor)
    {
        var slope = Row(row);
        ratios.Price(slope, shortfall > 0 ? 1 : -1, Row(rows), room);
        for (var missing = Math.Abs(shortfall); ;)
        {
            var (column, ratio) = ratios.TakeCheapest();
            if (Objective - (ratio * missing) <= floor)
            {
                return -1;
            }

            missing -= Math.Abs(slope[column] * room[column]);
            if (missing <= Feasible)
            {
                return column;
            }

            Flip(column);
        }
    }

    private void Flip(int column)
    {
        var (move, values, table) = (room[column], levels, slopes);
        for (int row = 0, at = column; row < values.Length; row++, at += stride)
        {
            values[row] += table[at] * move;
        }

        room[column] = -move;
    }

    private void Pivot(int row, int column, bool toLeast)
    {
        var leaving = occupants[columns + row];
        var (least, most) = bounds[leaving];
        var pivotRow = Row(row);
        var inverse = 1 / pivotRow[column];
        var move = ((toLeast ? least : most) - levels[row]) * inverse;
        foreach (ref var slope in Lanes.Of(pivotRow))
        {
            slope *= -inverse;
        }

        pivotRow[column] = inverse;
        for (var other = 0; other <= rows; other++)
        {
            var target = Row(other);
            if (other != row && target[column] is not 0 and var factor)
            {
                levels[other] += factor * move;
                Lanes.AddScaled(target, factor, pivotRow);
                target[column] = factor * inverse;
            }
        }

        levels[row] = ColumnValue(column) + move;
        (occupants[columns + row], occupants[column]) = (occupants[column], leaving);
        room[column] = toLeast ? most - least : least - most;
    }
}
