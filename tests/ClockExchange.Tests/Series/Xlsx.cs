using System.IO.Compression;

namespace ClockExchange.Tests.Series;

/// <summary>Writes the least that makes an Excel workbook. Style 1 is a date, and style 2 a time.</summary>
internal static class Xlsx
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Row(params string[] cells) => $"<row>{string.Concat(cells)}</row>";

    public static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    public static string Number(string number, int style = 0) => $"<c s='{style}'><v>{number}</v></c>";

    /// <summary>The XML files of a workbook with these rows in its sheets. Its one shared text is "kWh".</summary>
    public static (string Name, string Xml)[] Parts(params string[] sheets)
    {
        string Each(Func<int, string> element) => string.Concat(Enumerable.Range(0, sheets.Length).Select(element));

        return
        [
            ("workbook.xml", $"<workbook {Main} xmlns:r='{Relations}'><sheets>"
                + Each(i => $"<sheet name='Tab{i}' sheetId='{i + 1}' r:id='r{i}'/>") + "</sheets></workbook>"),
            ("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + Each(i => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i}.xml'/>")
                + $"<Relationship Id='t' Type='{Relations}/sharedStrings' Target='sharedStrings.xml'/>"
                + $"<Relationship Id='s' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("sharedStrings.xml", $"<sst {Main} count='1' uniqueCount='1'><si><t>kWh</t></si></sst>"),
            ("styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='20'/></cellXfs></styleSheet>"),
            .. sheets.Select((rows, i) =>
                ($"worksheets/sheet{i}.xml", $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>")),
        ];
    }

    public static byte[] Zip(IEnumerable<(string Name, string Xml)> parts)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                var entry = archive.CreateEntry("xl/" + name);
                entry.LastWriteTime = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }
}
