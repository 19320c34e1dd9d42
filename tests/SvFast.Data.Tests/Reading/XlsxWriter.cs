using System.Security;
using static System.FormattableString;

namespace SvFast.Data.Tests.Reading;

/// <summary>Writes an xlsx workbook. A cell is text, a number, a date, <see cref="Formatted"/>, <see cref="Xml"/> or null.</summary>
internal sealed class XlsxWriter
{
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private readonly List<(string Name, string State, string Rows)> _sheets = [];
    private readonly List<string> _strings = [];

    // Each is the number of a built-in format, or a code.
    private readonly List<object> _formats = [0];

    public bool Uses1904 { get; init; }

    public bool SharesStrings { get; init; } = true;

    /// <summary>Whether rows and cells leave out their places.</summary>
    public bool IsImplicit { get; init; }

    public object DateFormat { get; init; } = 14;

    public static object?[][] Prices(double scale) =>
        [["Date", "Close"], .. Inputs.Days.Zip(Inputs.Prices, (day, price) => new object?[] { day, scale * price })];

    public XlsxWriter Sheet(string name, IEnumerable<object?[]> rows, string state = "visible", string moreRows = "")
    {
        string Row(object?[] cells, int index) => $"<row{Place($"{index + 1}")}>"
            + string.Concat(cells.Select((cell, column) => $"<c{Place($"{(char)('A' + column)}{index + 1}")}{Content(cell)}</c>"))
            + "</row>";
        _sheets.Add((name, state, string.Concat(rows.Select(Row)) + moreRows));
        return this;
    }

    public byte[] ToBytes()
    {
        static string Each<T>(IEnumerable<T> items, Func<T, int, string> write) => string.Concat(items.Select(write));
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns:r='{Relationships}'><workbookPr date1904='{(Uses1904 ? "true" : "false")}'/><sheets>"
                + Each(_sheets, (sheet, i) => $"<sheet name='{sheet.Name}' state='{sheet.State}' r:id='s{i}'/>") + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships>"
                + Each(_sheets, (_, i) => $"<Relationship Id='s{i}' Type='{Relationships}/worksheet' Target='/xl/sheets/{i}.xml'/>")
                + "</Relationships>"),
            ("xl/styles.xml", "<styleSheet><numFmts>"
                + Each(_formats, (format, i) => $"<numFmt numFmtId='{200 + i}' formatCode='{SecurityElement.Escape(format as string)}'/>")
                + "</numFmts><cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs>"
                + Each(_formats, (format, i) => $"<xf numFmtId='{format as int? ?? 200 + i}'/>") + "</cellXfs></styleSheet>"),
            ("xl/sharedStrings.xml", $"<sst>{Each(_strings, (text, _) => $"<si><t>{text}</t></si>")}</sst>"),
            .. _sheets.Select((sheet, i) => ($"xl/sheets/{i}.xml", $"<worksheet><sheetData>{sheet.Rows}</sheetData></worksheet>")),
        ];
        return FormatSamples.Zip(parts.Select(part => (part.Name, FormatSamples.Utf8(part.Xml))));
    }

    private static int IndexIn<T>(List<T> list, T item)
    {
        if (!list.Contains(item))
        {
            list.Add(item);
        }

        return list.IndexOf(item);
    }

    private string Place(string reference) => IsImplicit ? "" : $" r='{reference}'";

    private string Content(object? cell) => cell switch
    {
        null => ">",
        string text when SharesStrings => $" t='s'><v>{IndexIn(_strings, text)}</v>",
        string text => $" t='inlineStr'><is><t>{text}</t></is>",
        DateTime date => Content(new Formatted(date.ToOADate() - (Uses1904 ? 1462 : 0), DateFormat)),
        Formatted number => Invariant($" s='{IndexIn(_formats, number.Format)}'><v>{number.Value}</v>"),
        Xml xml => $" t='{xml.Type}'>{xml.Content}",
        _ => Invariant($"><v>{cell}</v>"),
    };

    /// <summary>A number with a built-in format's number or a format's code.</summary>
    public sealed record Formatted(double Value, object Format);

    public sealed record Xml(string Type, string Content);
}
