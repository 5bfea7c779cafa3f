using System.Globalization;

namespace ClockExchange.Tests.Fuzzing.Engine;

/// <summary>The values at which readers and kernels tend to break.</summary>
internal static class Oddities
{
    /// <summary>Numbers within ±10⁹, which often pass a reader and so reach the kernels.</summary>
    private static readonly string[] Extremes =
        "0 0 -0.0 1 -1 2 0.5 0.01 24 25 100 10000 1e6 -1e6 1e9 -1e9 1e9 1e-6 1e-9 -1e-9 1e-15 1e-160 1e-300 5e-324 0.9999999999"
            .Split(' ');

    private static readonly string[] Excesses =
        "1000000001 2147483647 2147483648 -2147483648 9223372036854775807 7.9e28 1e30 1e100 1e155 1.7e308 -1.7e308 1e999"
            .Split(' ');

    private static readonly string[] Times =
    [
        .. ("00:00 24:00 23:59 25:00 02:30 00:00:01 0001-01-01 9999-12-31 1900-01-01 2199-12-31 1970-01-01 2026-02-30 2026-03-29 "
            + "2026-10-25 2011-12-30 0001-01-01T00:00:00+14:00 9999-12-31T24:00:00-14:00 0001-01-01T00:00:00+00:00 "
            + "9999-12-31T23:59:59+00:00 2199-12-31T23:59:60Z 31.12.9999 00.00.0000 00010101 99991231 1999999999 "
            + "Pacific/Apia Australia/Lord_Howe Asia/Kathmandu America/Havana UTC +14:00 1min 7min 1h 24h 0min").Split(' '),
    ];

    private static readonly string[] Texts =
    [
        "", " ", "-", "null", "true", "NaN", ".inf", "-Infinity", "0x10", "1,5", "1.234,5", "١٢٣", "\0", "\e[2J", "\u202E",
        "\u00A0",
        "\uFFFE", "😀", "a\nb", "=1+1", "<b>&", "{0}", "'", "\"", "\\", "#0", "#99999999999", " + ", ".", "kWh", "MW", "EUR/MWh",
        "Total", "auto", "cce", "mlcce", new('a', 201), new('9', 400),
    ];

    extension(Random random)
    {
        public T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        public bool OneIn(int times) => random.Next(times) == 0;

        /// <summary>A number in JSON's syntax: an extreme one, or the given one at another scale.</summary>
        public string OddNumber(double near) => random.Next(10) switch
        {
            < 5 => random.Pick(Extremes),
            < 9 when Math.Abs(near) < 1e290 =>
                (near * random.Pick([-1, 1e-12, 1e-6, 1e-3, 0.5, 1 + 1e-9, 2, 1e3, 1e6])).ToString(CultureInfo.InvariantCulture),
            _ => random.Pick(Excesses),
        };

        public string OddText() => random.Pick(random.OneIn(2) ? Times : Texts);
    }
}
