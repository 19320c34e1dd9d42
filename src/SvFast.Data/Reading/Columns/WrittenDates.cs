using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Columns;

/// <summary>Reads a column of written dates, settling from all of them whether the day, the month or the year comes first.</summary>
internal static class WrittenDates
{
    // Up to twelve dates can be consecutive days and consecutive months at once.
    private const int MonthsInYear = 12;
    private const double ClearlySmoother = 3;

    public static DateTime[] Read(List<Row> rows, int column, ReadContext context)
    {
        Reading first = new(rows, column, context.Options.DateOrder ?? DateOrder.DayFirst);
        bool settled = context.Options.DateOrder is not null || rows.TrueForAll(row => StartsWithYear(row[column]));
        Reading chosen = settled ? first : Settle(first, rows, column, context);
        if (chosen.Count < rows.Count)
        {
            throw DateColumn.NotADate(rows[chosen.Count], column, context);
        }

        // The clock is kept as written, unless a change to or from summer time would then disorder intraday rows.
        if (chosen.OffsetsDiffer && Array.Exists(chosen.Dates, date => date.TimeOfDay != chosen.Dates[0].TimeOfDay))
        {
            context.Notes.Add("Times: converted to UTC, since their offsets differ.");
            return [.. chosen.Dates.Zip(chosen.Offsets, (date, offset) => date - offset)];
        }

        return chosen.Dates;
    }

    private static bool StartsWithYear(string cell) => cell.Length > 4 && CellText.IsDigits(cell.AsSpan(0, 4));

    private static Reading Settle(Reading dayFirst, List<Row> rows, int column, ReadContext context)
    {
        Reading[] all = [dayFirst, new(rows, column, DateOrder.MonthFirst), new(rows, column, DateOrder.YearFirst)];
        Reading[] valid = [.. all.Where(reading => reading.Count == rows.Count).OrderBy(reading => reading.Roughness())];
        if (valid.Length == 0)
        {
            return all.MaxBy(reading => reading.Count)!;
        }

        Reading best = valid[0];
        Reading? rival = valid.FirstOrDefault(reading => !reading.Dates.SequenceEqual(best.Dates));
        if (rival is null && valid.Length == all.Length)
        {
            return best;
        }

        if (rival is not null
            && (best.Dates.DistinctBy(date => date.Date).Count() <= MonthsInYear || rival.Roughness() < ClearlySmoother * best.Roughness()))
        {
            // Dates with points are written day first everywhere.
            Row example = rows[best.Dates.AsSpan().CommonPrefixLength(rival.Dates)];
            best = valid.Contains(dayFirst) && example[column].Count(c => c == '.') == 2 ? dayFirst : throw context.Error(
                example.Line,
                $"the date {Wording.Quote(example[column])} can be read in more than one way, and no other row settles it. "
                + "Give --date-order day-first, month-first or year-first.");
        }

        string leader = best.Order switch { DateOrder.DayFirst => "day", DateOrder.MonthFirst => "month", _ => "year" };
        context.Notes.Add($"Date order: {leader} first.");
        return best;
    }

    /// <summary>The column read in one order, as far as its first cell that is no date in that order.</summary>
    private sealed class Reading
    {
        public Reading(List<Row> rows, int column, DateOrder order)
        {
            Order = order;
            Dates = new DateTime[rows.Count];
            Offsets = new TimeSpan[rows.Count];
            while (Count < rows.Count && DateText.TryParse(rows[Count][column], order, out Dates[Count], out Offsets[Count]))
            {
                OffsetsDiffer |= Offsets[Count] != Offsets[0];
                Count++;
            }
        }

        public DateOrder Order { get; }

        public DateTime[] Dates { get; }

        public TimeSpan[] Offsets { get; }

        public bool OffsetsDiffer { get; }

        public int Count { get; }

        /// <summary>The sum of squared steps between new dates. It is larger when day and month are read in the wrong order.</summary>
        public double Roughness()
        {
            DateTime[] distinct = [.. Dates.Distinct()];
            return distinct.Zip(distinct.Skip(1), (a, b) => Math.Pow((b - a).TotalDays, 2)).Sum();
        }
    }
}
