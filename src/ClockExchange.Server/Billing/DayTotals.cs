using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ClockExchange.Billing;
using ClockExchange.Server.Readings;

namespace ClockExchange.Server.Billing;

/// <summary>What one day adds up to for one member, before the guarantee. Those of several days add up.</summary>
/// <param name="Member">The member's id.</param>
/// <param name="Charges">Its kWh and amounts.</param>
/// <param name="Slots">The slots in which it was a member.</param>
/// <param name="Missing">Those of them that lack a reading.</param>
/// <param name="Unmeasured">Those whose reading is the grid operator's substitute, or provisional.</param>
/// <param name="Allocated">Those in which the grid operator's own allocation is billed.</param>
/// <param name="BoughtByKey">The kWh that the key would give it, which an allocation may differ from.</param>
/// <param name="SoldByKey">Likewise.</param>
internal readonly record struct MemberSums(
    Guid Member,
    SharingCharges Charges,
    int Slots,
    int Missing,
    int Unmeasured,
    int Allocated,
    double BoughtByKey,
    double SoldByKey)
{
    public static MemberSums operator +(MemberSums left, MemberSums right) => new(
        right.Member,
        left.Charges + right.Charges,
        left.Slots + right.Slots,
        left.Missing + right.Missing,
        left.Unmeasured + right.Unmeasured,
        left.Allocated + right.Allocated,
        left.BoughtByKey + right.BoughtByKey,
        left.SoldByKey + right.SoldByKey);
}

/// <summary>What one day adds up to. Months and years are summed from these, and the hedge learns from them.</summary>
/// <param name="Day">The day.</param>
/// <param name="Members">Everybody who was a member on it.</param>
/// <param name="MetersLessAwards">For each slot, the sum over the members with a reading; NaN where nobody has one.</param>
internal sealed record DayTotals(DateOnly Day, MemberSums[] Members, double[] MetersLessAwards)
{
    /// <summary>Raise it when the layout or any amount's meaning changes. Stored totals of another are worked out anew.</summary>
    private const int Format = 1;

    /// <summary>Whether an auction was settled.</summary>
    public bool HasAwards { get; init; }

    /// <summary>Whether that was under tariff. The day is then billed by its auction, and has no charges here.</summary>
    public bool IsBilledByAuction { get; init; }

    /// <inheritdoc cref="MeteredDay.AwaitsConfirmation"/>
    public bool AwaitsConfirmation { get; init; }

    /// <summary>A day with no auction and no reading.</summary>
    public static DayTotals Empty(DateOnly day, int slots, IEnumerable<Guid> members) =>
        new(day, [.. members.Select(member => new MemberSums(member, default, slots, slots, 0, 0, 0, 0))], []);

    public static DayTotals Of(MeteredDay day)
    {
        var slots = day.Delivery.Slots;
        var isShared = day.Settlement != SettlementRule.Tariff;
        var charges = isShared ? day.Share().Charges : new SharingCharges[day.Members.Length];
        var byKey = isShared && day.Members.Any(member => member.Allocation is not null)
            ? (day with { Members = Array.ConvertAll(day.Members, member => member with { Allocation = null }) }).Share().Charges
            : charges;
        var members = day.Members.Index().Where(each => !each.Item.IsAbsent).Select(each => new MemberSums(
            each.Item.Member,
            charges[each.Index],
            slots,
            each.Item.CountMissing(),
            day.Unmeasured.GetValueOrDefault(each.Item.Member),
            each.Item.Allocation?.Bought.Count(value => value is not null) ?? 0,
            byKey[each.Index].SharedBought,
            byKey[each.Index].SharedSold));
        return new(day.Delivery.Day, [.. members], Errors(day))
        {
            HasAwards = day.Auction?.Result is not null,
            IsBilledByAuction = !isShared,
            AwaitsConfirmation = day.AwaitsConfirmation,
        };
    }

    /// <summary>Null if another version has written them.</summary>
    public static DayTotals? Read(DateOnly day, byte[] content)
    {
        using var reader = new BinaryReader(new MemoryStream(content));
        if (reader.ReadInt32() != Format || reader.ReadInt32() != Unsafe.SizeOf<MemberSums>())
        {
            return null;
        }

        var members = new MemberSums[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(members.AsSpan()));
        return new(day, members, reader.ReadDoubles(reader.ReadInt32()))
        {
            HasAwards = reader.ReadBoolean(),
            IsBilledByAuction = reader.ReadBoolean(),
            AwaitsConfirmation = reader.ReadBoolean(),
        };
    }

    public byte[] Write()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Format);
        writer.Write(Unsafe.SizeOf<MemberSums>());
        writer.Write(Members.Length);
        writer.Write(MemoryMarshal.AsBytes(Members.AsSpan()));
        writer.Write(MetersLessAwards.Length);
        writer.Write(MemoryMarshal.AsBytes(MetersLessAwards.AsSpan()));
        writer.Write(HasAwards);
        writer.Write(IsBilledByAuction);
        writer.Write(AwaitsConfirmation);
        return bytes.ToArray();
    }

    private static double[] Errors(MeteredDay day)
    {
        var index = day.Delivery.Index();
        var sums = DayReadings.Gaps(index.Slots);
        foreach (var (member, package) in day.Members.Zip(day.Packages()).Where(each => !each.First.IsAbsent))
        {
            for (var slot = 0; slot < sums.Length; slot++)
            {
                if (member.Missing is null || !member.Missing[slot])
                {
                    var error = member.Import[slot] - member.Export[slot] - (package?[index.Energy(slot)] ?? 0);
                    sums[slot] = double.IsNaN(sums[slot]) ? error : sums[slot] + error;
                }
            }
        }

        return sums;
    }
}
