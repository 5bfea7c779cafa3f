using System.Text;

namespace ClockExchange.Tests.Fuzzing.Engine;

/// <summary>Damages bytes with no regard for what they mean.</summary>
internal static class ByteMutator
{
    private static readonly string[] Marks =
    [
        .. "{}[]<>,;:.-+\"'\\/#&*!|%@?~ \t\r\n\0".Select(mark => $"{mark}"),
        "\uFEFF", "\n---\n", "<<: ", "&a ", "*a", "!!binary ", "? ", "\\ud800", "\\U99999999", "/*", "e999", "sep=",
    ];

    public static byte[] Mutate(Random random, byte[] original)
    {
        var bytes = original.ToList();
        for (var edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var length = Math.Min(bytes.Count - at, 1 << random.Next(7));
            switch (random.Next(12))
            {
                case < 2:
                    bytes[at] ^= (byte)(1 << random.Next(8));
                    break;
                case < 4:
                    bytes[at] = random.Pick<byte>([0, 0x7F, 0x80, 0xFF, .. "0129"u8]);
                    break;
                case < 6:
                    bytes.RemoveRange(at, length);
                    break;
                case < 7:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                case < 8:
                    bytes.InsertRange(at, Enumerable.Repeat(bytes.GetRange(at, length), 300).SelectMany(run => run));
                    break;
                case < 9:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                default:
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(random.OneIn(4) ? random.OddText() : random.Pick(Marks)));
                    break;
            }
        }

        return [.. bytes];
    }
}
