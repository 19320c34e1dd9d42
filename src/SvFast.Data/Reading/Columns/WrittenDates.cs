using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Columns;

/// <summary>Reads a column of written dates, settling from all of them whether the day, the month or the year comes first.</summary>
internal static class WrittenDates
{
    // Up to twelve dates can be consecutive days and consecutive months at once.
    private const int MonthsInYear = 12;
    private const double ClearlySmoother = 3;

    /// <summary>Reads the text that <paramref name="cellOf"/> gives for each row, settling the order unless it is given.</summary>
    public static DateTime[] Read(List<Row> rows, Func<Row, string> cellOf, DateOrder? order, ReadContext context)
    {
        if (DateText.StartsWithRepublicYear(cellOf(rows[0])) || DateText.StartsWithRepublicYear(cellOf(rows[^1])))
        {
            // Up to 2010 those years have two digits.
            Func<Row, string> written = cellOf;
            cellOf = row => written(row) is [_, _, '/' or '-' or '.' or '年', ..] early ? "0" + early : written(row);
            order = DateOrder.YearFirst;
            context.Notes.Add("Years: of the Republic of China, in which 112 is 2023.");
        }

        Reading first = new(rows, cellOf, order ?? DateOrder.DayFirst);
        bool settled = order is not null || rows.TrueForAll(row => StartsWithYear(cellOf(row)));
        Reading chosen = settled ? first : Settle(first, rows, cellOf, context);
        if (chosen.Count < rows.Count)
        {
            Row faulty = rows[chosen.Count];
            throw DateColumn.NotADate(faulty, cellOf(faulty), rows.Exists(row => DateText.IsDate(cellOf(row))), context);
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

    private static Reading Settle(Reading dayFirst, List<Row> rows, Func<Row, string> cellOf, ReadContext context)
    {
        Reading[] all = [dayFirst, new(rows, cellOf, DateOrder.MonthFirst), new(rows, cellOf, DateOrder.YearFirst)];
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
            best = valid.Contains(dayFirst) && cellOf(example).Count(c => c == '.') == 2 ? dayFirst : throw context.Error(
                example.Line,
                $"the date {Wording.Quote(cellOf(example))} can be read in more than one way, and no other row settles it. "
                + "Give --date-order day-first, month-first or year-first.");
        }

        string leader = best.Order switch { DateOrder.DayFirst => "day", DateOrder.MonthFirst => "month", _ => "year" };
        context.Notes.Add($"Date order: {leader} first.");
        return best;
    }

    /// <summary>The column read in one order, as far as its first cell that is no date in that order.</summary>
    private sealed class Reading
    {
        public Reading(List<Row> rows, Func<Row, string> cellOf, DateOrder order)
        {
            Order = order;
            Dates = new DateTime[rows.Count];
            Offsets = new TimeSpan[rows.Count];
            while (Count < rows.Count && DateText.TryParse(cellOf(rows[Count]), order, out Dates[Count], out Offsets[Count]))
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
