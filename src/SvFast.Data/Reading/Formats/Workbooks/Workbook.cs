using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>Chooses and reads one sheet of a workbook of either format.</summary>
internal sealed class Workbook(string format, List<Sheet> sheets, bool uses1904, ReadContext context)
{
    /// <summary>A cover sheet may hold a number or two, but not a series.</summary>
    private const int MostRowsOfCover = 2;

    public List<Row> ReadRows()
    {
        if (context.Options.Sheet is { } wanted)
        {
            Sheet? sheet = NameLookup.IndexOf(wanted, sheets.Select(one => one.Name)) is { } index ? sheets[index] : null;
            return sheet is { Read: not null }
                ? Accept(sheet, Read(sheet))
                : throw Refuse(sheet is null ? $"there is no sheet {Wording.Quote(wanted)}" : $"{Wording.Quote(wanted)} is a chart");
        }

        Sheet[] candidates = [.. sheets.Where(sheet => sheet.Read is not null).OrderBy(sheet => sheet.IsHidden)];
        long rowsPassed = 0, cellsPassed = 0;
        foreach (Sheet sheet in candidates)
        {
            SheetCells cells = Read(sheet);
            if (candidates.Length == 1 || cells.Rows.Where(CellText.HasNumber).Skip(MostRowsOfCover).Any())
            {
                WarnOfChoice(sheet, [.. candidates.Where(one => !one.IsHidden).Select(one => one.Name)]);
                return Accept(sheet, cells);
            }

            // The sheets that are passed over share the limits, or many small ones with a far cell each could take any time.
            Limits.Check(rowsPassed += cells.Rows.Count, Limits.Rows, "rows", context);
            Limits.Check(cellsPassed += cells.Rows.Sum(row => (long)row.Width), Limits.Cells, "cells", context);
        }

        throw Refuse("no sheet holds a series");
    }

    private SheetCells Read(Sheet sheet)
    {
        SheetCells cells = Collect(percentColumns: null);
        return cells.MixedColumns() is { Count: > 0 } mixed ? Collect(mixed) : cells;

        SheetCells Collect(Dictionary<int, bool>? percentColumns)
        {
            SheetCells collected = new(uses1904, percentColumns, context);
            sheet.Read!(collected);
            collected.EndRow();
            return collected;
        }
    }

    private List<Row> Accept(Sheet sheet, SheetCells cells)
    {
        context.Notes.Add($"Format: {format}, sheet {Wording.Quote(sheet.Name)}.");
        return cells.Accept();
    }

    private void WarnOfChoice(Sheet chosen, string[] visible)
    {
        if (chosen.IsHidden)
        {
            context.Warnings.Add(
                $"No visible sheet holds a series, so the hidden sheet {Wording.Quote(chosen.Name)} was read. See --sheet.");
        }
        else if (visible.Length > 1)
        {
            context.Warnings.Add($"Of the sheets {Wording.List(visible)}, {Wording.Quote(chosen.Name)} was read. See --sheet.");
        }
    }

    private DataFileException Refuse(string fault)
    {
        string[] names = [.. sheets.Where(sheet => sheet.Read is not null).Select(sheet => sheet.Name)];
        return context.Error(
            names.Length == 0 ? "this workbook has no sheet with cells." : $"{fault}. Give --sheet one of {Wording.List(names)}.");
    }
}
