using ClockExchange.Series;

namespace ClockExchange.Server.Members;

/// <summary>What a column of a member list holds.</summary>
internal enum MemberField
{
    None,
    Name,
    FirstName,
    Meters,
    Import,
    Export,
    From,
    Until,
    Agent,
    Bus,
    Street,
    Town,
}

/// <summary>Tells the columns of a member list by their English or German headers.</summary>
internal static class MemberColumns
{
    /// <summary>A header is of the first field that any of its words, or all of them together, names.</summary>
    private static readonly (MemberField Field, HashSet<string> Words)[] Known =
    [
        (MemberField.Meters, Words.Set("meter meters meterid meteringpoint meteringpoints metering pod mpan prm cups ean nmi "
            + "zahlpunkt zahlpunkte zaehlpunkt zaehlpunkte zahlpunktnummer zahlpunktbezeichnung marktlokation malo messpunkt")),
        (MemberField.Export, Words.Set("export exportprice feedin feed einspeisung einspeisepreis einspeisetarif "
            + "einspeisevergutung vergutung")),
        (MemberField.Import, Words.Set("import importprice price tariff bezug bezugspreis bezugstarif arbeitspreis strompreis "
            + "preis tarif")),
        (MemberField.Until, Words.Set("until left leaves leaving leave end exit bis austritt austrittsdatum ende")),
        (MemberField.From, Words.Set("from joined joins joining join start since von ab seit beitritt beitrittsdatum eintritt "
            + "eintrittsdatum beginn")),
        (MemberField.Agent, Words.Set("agent")),
        (MemberField.Bus, Words.Set("bus node knoten netzknoten")),
        (MemberField.None, Words.Set("email mail phone telefon iban")),
        (MemberField.Street, Words.Set("address street adresse anschrift strasse straße")),
        (MemberField.Town, Words.Set("postcode zip city town plz postleitzahl ort")),
        (MemberField.FirstName, Words.Set("firstname first forename vorname")),
        (MemberField.Name, Words.Set("name lastname surname nachname familienname")),
    ];

    /// <summary>These name the member only when they stand alone, unlike in "member number".</summary>
    private static readonly HashSet<string> Member = Words.Set("member household participant mitglied haushalt teilnehmer");

    private static readonly HashSet<string> Cents = Words.Set("c ct cent cents p pence rp rappen");

    /// <summary>Such a column holds an amount of energy or a fixed charge, whatever else its header says.</summary>
    private static readonly HashSet<string> Foreign =
        Words.Set("annual yearly year month monthly standing reading kw kwp jahr monat grundpreis");

    public static MemberField Of(string header)
    {
        var words = Words.Split(header);
        if (words is [var only] && Member.Contains(only))
        {
            return MemberField.Name;
        }

        return words.Any(Foreign.Contains)
            ? MemberField.None
            : Array.Find(Known, known => known.Words.Contains(string.Concat(words)) || words.Any(known.Words.Contains)).Field;
    }

    /// <summary>Whether a header or a unit says that prices are in hundredths.</summary>
    public static bool SaysCents(string text) => Words.Has(text, Cents);
}
