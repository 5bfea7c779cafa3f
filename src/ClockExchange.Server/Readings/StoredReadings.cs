using System.Runtime.InteropServices;
using ClockExchange.Series;

namespace ClockExchange.Server.Readings;

/// <summary>
/// A day's readings as bytes: the format, the numbers of slots and of registers, then each register. That is its meter, its
/// direction, its kWh as little-endian doubles, one byte of quality a slot, and the allocation if a flag says so.
/// </summary>
internal static class StoredReadings
{
    private const byte Format = 1;

    public static byte[] Write(DayReadings readings)
    {
        using var bytes = new MemoryStream(readings.Registers.Length * 2 * sizeof(double) * readings.Slots);
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        writer.Write((short)readings.Slots);
        writer.Write(readings.Registers.Length);
        foreach (var register in readings.Registers)
        {
            writer.Write(register.Meter);
            writer.Write(register.Direction == MeterDirection.Export);
            writer.Write(MemoryMarshal.AsBytes(register.Energy.AsSpan()));
            writer.Write(Array.ConvertAll(register.Quality, quality => (byte)quality));
            writer.Write(register.Allocated is not null);
            writer.Write(MemoryMarshal.AsBytes(register.Allocated.AsSpan()));
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">A later version has written them.</exception>
    public static DayReadings Read(byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        if (reader.ReadByte() is not Format and var format)
        {
            throw new InvalidDataException($"These readings have format {format}, but this clockx reads format {Format}.");
        }

        int slots = reader.ReadInt16();
        var registers = new MeterRegister[reader.ReadInt32()];
        for (var i = 0; i < registers.Length; i++)
        {
            registers[i] = new(
                reader.ReadString(),
                reader.ReadBoolean() ? MeterDirection.Export : MeterDirection.Import,
                reader.ReadDoubles(slots),
                Array.ConvertAll(reader.ReadBytes(slots), quality => (ReadingQuality)quality),
                reader.ReadBoolean() ? reader.ReadDoubles(slots) : null);
        }

        return new(slots, registers);
    }

    public static double[] ReadDoubles(this BinaryReader reader, int count)
    {
        var values = new double[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
