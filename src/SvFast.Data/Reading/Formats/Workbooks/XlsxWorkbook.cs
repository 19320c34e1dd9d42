using System.Globalization;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>
/// Reads an xlsx or xlsm workbook. ExcelDataReader, which reads xls here, gives every row as many cells as the widest has formats, so one
/// formatted cell in the last column would multiply the work by thousands.
/// </summary>
internal sealed class XlsxWorkbook
{
    private const string UsualPath = "xl/workbook.xml";
    private const string PackageLinks = "_rels/.rels";

    private readonly ZipContent _zip;
    private readonly ReadContext _context;
    private readonly CellStore _sharedStrings = new([]);
    private readonly List<Shown> _styles = [];

    // The sheet that was read last, in case it is read again.
    private byte[] _lastSheet = [];

    private XlsxWorkbook(ZipContent zip, ReadContext context)
    {
        _zip = zip;
        _context = context;
    }

    public static bool IsIn(ZipContent zip) => zip.Has(UsualPath) || zip.Has(PackageLinks);

    public static List<Row> ReadRows(ZipContent zip, ReadContext context) =>
        FileContent.UnlessDamaged("xlsx", context, () => new XlsxWorkbook(zip, context).Open().ReadRows());

    private static int Integer(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The column, from 0, of a reference such as AB12.</summary>
    private static int ColumnOf(string reference) =>
        reference.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => checked((26 * sum) + (letter & 0x1F))) is > 0 and int column
            ? column - 1
            : throw new InvalidDataException("A cell has no column.");

    private Workbook Open()
    {
        string path = _zip.Has(UsualPath) ? UsualPath : Links("").Find(link => link.Kind == "officeDocument")!.Path;
        if (path != UsualPath && path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase))
        {
            throw _context.NotRead("an xlsb workbook", "Save it as xlsx or CSV.");
        }

        if (path.Split('/')[0] is "word" or "ppt" or "visio")
        {
            throw _context.NotRead("an Office document without a workbook", "Save its table as xlsx or CSV.");
        }

        List<Link> links = Links(path);
        ReadIfThere(links.Find(link => link.Kind == "sharedStrings")?.Path ?? "xl/sharedStrings.xml", ReadSharedStrings);
        ReadIfThere(links.Find(link => link.Kind == "styles")?.Path ?? "xl/styles.xml", ReadStyles);

        ILookup<string, Link> linksById = links.ToLookup(link => link.Id);
        List<Sheet> sheets = [];
        bool uses1904 = false;
        using XmlPart xml = new(_zip.Read(path), _context);
        foreach (string child in xml.Children())
        {
            uses1904 |= child == "workbookPr" && xml["date1904"] is "1" or "true";
            foreach (XmlPart sheet in child == "sheets" ? xml.Children("sheet") : [])
            {
                Link? link = linksById[sheet["id"] ?? ""].FirstOrDefault(link => link.Kind == "worksheet");
                bool isHidden = sheet["state"] is "hidden" or "veryHidden";
                sheets.Add(new(sheet["name"] ?? "", isHidden, link is null ? null : cells => ReadSheet(link.Path, cells)));
                Limits.Check(sheets.Count, Limits.Parts, "sheets", _context);
            }
        }

        return new Workbook("xlsx", sheets, uses1904, _context);
    }

    /// <summary>The parts that a part refers to, or with an empty path those that the package does.</summary>
    private List<Link> Links(string path)
    {
        string folder = path[..(path.LastIndexOf('/') + 1)];
        using XmlPart xml = new(_zip.Read($"{folder}_rels/{path[folder.Length..]}.rels"), _context);
        return [.. xml.Children("Relationship")
            .Select(link => new Link(link["Id"]!, link["Type"]!.Split('/')[^1], Resolve(link["Target"]!)))];

        string Resolve(string target) => Uri.UnescapeDataString(new Uri(new Uri($"part://workbook/{folder}"), target).AbsolutePath[1..]);
    }

    private void ReadIfThere(string path, Action<XmlPart> read)
    {
        if (_zip.Has(path))
        {
            using XmlPart xml = new(_zip.Read(path), _context);
            read(xml);
        }
    }

    private void ReadSharedStrings(XmlPart xml)
    {
        foreach (XmlPart item in xml.Children("si"))
        {
            string text = item.RichText();
            _sharedStrings.Add(text.AsSpan(0, Math.Min(text.Length, SheetCells.LongestText)));
        }
    }

    private void ReadStyles(XmlPart xml)
    {
        Dictionary<int, Shown> formats = [];
        List<int> formatOfStyle = [];
        foreach (string child in xml.Children())
        {
            foreach (XmlPart format in child == "numFmts" ? xml.Children("numFmt") : [])
            {
                formats[Integer(format["numFmtId"]!)] = NumberFormat.OfCode(format["formatCode"] ?? "");
            }

            formatOfStyle.AddRange(child == "cellXfs" ? xml.Children("xf").Select(style => Integer(style["numFmtId"] ?? "0")) : []);
        }

        _styles.AddRange(formatOfStyle.Select(id => formats.GetValueOrDefault(id, NumberFormat.OfBuiltIn(id))));
    }

    private void ReadSheet(string path, SheetCells cells)
    {
        _lastSheet = cells.IsSecondPass ? _lastSheet : _zip.Read(path);
        using XmlPart xml = new(_lastSheet, _context);
        int line = 0;
        foreach (XmlPart row in xml.Children("sheetData").SelectMany(data => data.Children("row")))
        {
            // A row or a cell that does not give its place follows the one before.
            line = row["r"] is { } number ? Integer(number) : line + 1;
            int column = -1;
            foreach (XmlPart cell in row.Children("c"))
            {
                column = cell["r"] is { } reference ? ColumnOf(reference) : column + 1;
                ReadCell(cell, line, column, cells);
            }
        }
    }

    private void ReadCell(XmlPart cell, int line, int column, SheetCells cells)
    {
        string? type = cell["t"];
        string? style = cell["s"];
        string value = "";
        bool hasFormula = false;
        foreach (string child in cell.Children())
        {
            hasFormula |= child == "f";
            value = child switch { "v" => cell.Text(), "is" => cell.RichText(), _ => value };
        }

        if (string.IsNullOrWhiteSpace(value))
        {
            cells.Uncomputed += hasFormula && type != "str" ? 1 : 0;
        }
        else if (type is null or "n" && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            cells.Add(line, column, number, _styles.ElementAtOrDefault(string.IsNullOrEmpty(style) ? 0 : Integer(style)));
        }
        else
        {
            cells.Add(line, column, type switch
            {
                "s" => SharedString(Integer(value)),
                "b" => value is "1" or "true" ? bool.TrueString : bool.FalseString,
                "e" => SheetCells.Error,
                _ => value,
            });
        }
    }

    private string SharedString(int index) =>
        (uint)index < (uint)_sharedStrings.Count ? _sharedStrings[index] : throw new InvalidDataException("A shared string is absent.");

    /// <summary>A relationship between two parts.</summary>
    private sealed record Link(string Id, string Kind, string Path);
}
