using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>Reads an xls workbook, from Excel 2 to Excel 2003.</summary>
internal sealed class XlsWorkbook(IExcelDataReader reader, bool uses1904, ReadContext context)
{
    private const int MostClaimedRows = 1 << 20;
    private const ushort EndRecord = 0x000A, DateSystemRecord = 0x0022;

    private int _current;
    private long _visited;

    /// <summary>Whether this is a compound file, or the bare records that early releases and some exporters write.</summary>
    public static bool Marks(ReadOnlySpan<byte> bytes) => bytes.StartsWith(CompoundFile.Mark)
        || bytes is [0x09, 0x00 or 0x02 or 0x04 or 0x08, >= 4 and <= 20, 0x00, _, _, 0x05 or 0x10, 0x00, ..];

    public static List<Row> ReadRows(byte[] bytes, ReadContext context) => FileContent.UnlessDamaged("xls", context, () =>
    {
        byte[] records = bytes.AsSpan().StartsWith(CompoundFile.Mark) ? RecordsOf(new CompoundFile(bytes), context) : bytes;
        bool uses1904 = Uses1904(records);

        // The library looks up the workbook's code page among those that are registered.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateBinaryReader(new MemoryStream(records));
            return new Workbook("xls", new XlsWorkbook(reader, uses1904, context).ListSheets(), uses1904, context).ReadRows();
        }
        catch (InvalidPasswordException)
        {
            throw HasPassword(context);
        }
        catch (Exception e) when (FileContent.IsDamage(e))
        {
            // Excel forgives some writers' mistakes that the library does not.
            throw context.Error(
                "this xls file is damaged, or departs from the format. If a spreadsheet program opens it, save it as xlsx.", e);
        }
    });

    private static DataFileException HasPassword(ReadContext context) =>
        context.NotRead("a workbook with a password", "Save a copy without one.");

    private static byte[] RecordsOf(CompoundFile file, ReadContext context) => file.Read("Workbook") ?? file.Read("Book")
        ?? throw (file.Read("EncryptionInfo") is null
            ? context.NotRead("an Office document without a workbook", "Save its table as xlsx or CSV.")
            : HasPassword(context));

    /// <summary>Finds the date system among the first records, and throws if they have no end.</summary>
    private static bool Uses1904(byte[] records)
    {
        // Each record has two bytes for its kind and two for the length of what follows.
        bool uses1904 = false;
        for (int i = 0; BitConverter.ToUInt16(records, i) != EndRecord; i += 4 + BitConverter.ToUInt16(records, i + 2))
        {
            uses1904 |= BitConverter.ToUInt16(records, i) == DateSystemRecord && BitConverter.ToUInt16(records, i + 4) == 1;
        }

        return uses1904;
    }

    // The library leaves out the sheets of charts.
    private List<Sheet> ListSheets()
    {
        Limits.Check(reader.ResultsCount, Limits.Parts, "sheets", context);
        List<Sheet> sheets = [];
        for (int i = 0; i < reader.ResultsCount; i++)
        {
            int index = i;
            MoveTo(index);
            sheets.Add(new(reader.Name, reader.VisibleState != "visible", cells => ReadSheet(index, cells)));
        }

        return sheets;
    }

    private void MoveTo(int sheet)
    {
        if (sheet <= _current)
        {
            reader.Reset();
            _current = 0;
        }

        for (; _current < sheet; _current++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            reader.NextResult();
        }
    }

    private void ReadSheet(int index, SheetCells cells)
    {
        MoveTo(index);

        // The library steps through every row that a sheet claims to have. Some writers claim more than the format allows, but not so many.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(reader.RowCount, MostClaimedRows);
        _visited += (long)reader.RowCount * Math.Max(1, reader.FieldCount);
        Limits.Check(_visited, Limits.XlsCells, "cells in the used ranges of an xls", context);
        Dictionary<int, Shown> formats = [];
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                if (value is string or bool)
                {
                    cells.Add(line, column, value.ToString()!);
                }
                else if (value is not null)
                {
                    cells.Add(line, column, ToNumber(value), FormatOf(column, formats));
                }
            }
        }
    }

    private Shown FormatOf(int column, Dictionary<int, Shown> known)
    {
        int id = reader.GetNumberFormatIndex(column);
        return known.TryGetValue(id, out Shown shown)
            ? shown
            : known[id] = reader.GetNumberFormatString(column) is { } code ? NumberFormat.OfCode(code) : NumberFormat.OfBuiltIn(id);
    }

    // What the library has made a date or a duration is turned back, so that one set of rules holds for both formats.
    private double ToNumber(object value) => value switch
    {
        DateTime date => SerialDate.FromDate(date, uses1904),
        TimeSpan duration => duration.TotalDays,
        int whole => whole,
        _ => (double)value,
    };
}
