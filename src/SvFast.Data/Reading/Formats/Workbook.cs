using System.IO.Compression;
using MiniExcelLibs;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats;

/// <summary>Reads one sheet of an xlsx workbook.</summary>
internal static class Workbook
{
    public static List<Row> ReadRows(byte[] bytes, ReadContext context)
    {
        try
        {
            CheckArchive(bytes, context);
            return ReadBestSheet(bytes, context);
        }
        catch (Exception e) when (FileContent.IsDamage(e))
        {
            throw context.Damaged("xlsx", e);
        }
    }

    private static void CheckArchive(byte[] bytes, ReadContext context)
    {
        using ZipArchive archive = new(new MemoryStream(bytes));
        Limits.Check(archive.Entries.Sum(entry => entry.Length), Limits.Bytes, "bytes", context);
        if (archive.GetEntry("xl/workbook.xml") is null)
        {
            throw context.Error("this is a zip archive but not an xlsx workbook. Unpack it, or save it as xlsx or CSV.");
        }
    }

    private static List<Row> ReadBestSheet(byte[] bytes, ReadContext context)
    {
        List<string> sheets = MiniExcel.GetSheetNames(new MemoryStream(bytes));
        string? wanted = context.Options.Sheet;
        foreach (string sheet in sheets.Where(sheet => wanted is null || sheet.Equals(wanted, StringComparison.OrdinalIgnoreCase)))
        {
            List<Row> rows = ReadSheet(bytes, sheet, context);

            // A cover sheet may hold a number or two, but not a series.
            if (wanted is not null || sheets.Count == 1 || rows.Count(CellText.HasNumber) > 2)
            {
                context.Notes.Add($"Format: xlsx, sheet {Wording.Quote(sheet)}.");
                if (wanted is null && sheets.Count > 1)
                {
                    context.Warnings.Add($"Of the sheets {Wording.List(sheets)}, {Wording.Quote(sheet)} was read. See --sheet.");
                }

                return rows;
            }
        }

        string fault = wanted is null ? "no sheet holds a series" : $"there is no sheet {Wording.Quote(wanted)}";
        throw context.Error($"{fault}. Give --sheet one of {Wording.List(sheets)}.");
    }

    private static List<Row> ReadSheet(byte[] bytes, string sheet, ReadContext context)
    {
        RowCollector collector = new(context);
        IEnumerable<object> rows = MiniExcel.Query(new MemoryStream(bytes), sheetName: sheet, excelType: ExcelType.XLSX);
        foreach (IDictionary<string, object?> row in rows.Cast<IDictionary<string, object?>>())
        {
            collector.AddTyped(row.Values);
        }

        return collector.Rows;
    }
}
