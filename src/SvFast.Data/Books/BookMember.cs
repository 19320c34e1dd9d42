using SvFast.Data.Batches;
using SvFast.DataChecks;
using SvFast.Parameters;

namespace SvFast.Data.Books;

/// <summary>A series of a book, with its filter or the reason why it has none.</summary>
/// <param name="Name">The series' name.</param>
/// <param name="Filter">Its filter, after the ticks that its fit does not have.</param>
/// <param name="Problem">Why it has no filter.</param>
/// <param name="Data">For a fit without dates, the fingerprint of its series, to which its ticks are then tied.</param>
/// <param name="Ticks">The ticks that the state must keep.</param>
internal sealed record BookMember(string Name, VolatilityFilter? Filter, string? Problem, string? Data, SavedTicks Ticks)
{
    // So many ticks that the fit already has stay in the state, for a return to an earlier batch.
    private const int SpareTicks = 10;

    public static BookMember Open(Layout layout, Manifest manifest, Manifest.Entry entry, FilterOptions options, SavedTicks ticks)
    {
        bool isUsual = options is { ParameterDraws: 0, Kind: null or FilterKind.Grid };
        (BatchRow? row, VolatilityFilter? filter) = RowFile.TryLoad(layout, manifest, entry, withFilter: isUsual);
        BookMember Without(string problem) => new(entry.Name, null, problem, null, ticks);
        if (row is not { IsOk: true })
        {
            return Without(row is null ? "The batch has not fitted it yet; finish the batch." : $"It has no fit. {row.Status}");
        }

        try
        {
            filter ??= FromFit(FitFile.Load(layout.Fit(entry)), row, options);
            string? data = filter.LastDate is null ? entry.Data : null;
            if (ticks.Taken.Exists(tick => tick.Data != data))
            {
                return Without("Its ticks follow another fit, and without dates in both it is not known which of them the batch has. "
                    + "Start a new state, and give the batch dates.");
            }

            int fitted = data is null ? ticks.Taken.Count(one => !filter.End.IsBefore(one.Line.Tick.Date!.Value)) : 0;
            Replay(filter, ticks, fitted);
            return new(entry.Name, filter, null, data, ticks with { Taken = ticks.Taken[Math.Max(0, fitted - SpareTicks)..] });
        }
        catch (Exception error) when (error is DataFileException or SeriesException or InvalidOperationException)
        {
            return Without(Guard.Describe(error));
        }
    }

    /// <summary>Gives a filter the ticks after the first so many, which its fit has.</summary>
    private static void Replay(VolatilityFilter filter, SavedTicks ticks, int fitted)
    {
        // A fit of returns has no price, but the tick of its last day may have one.
        if (fitted > 0 && ticks.Taken[fitted - 1].Line.Tick is { Price: > 0 } last && last.Date?.Date == filter.LastDate?.Date)
        {
            filter.End = filter.End with { Price = filter.LastPrice ?? last.Price };
        }

        foreach (JournalEntry entry in ticks.Taken.Skip(fitted))
        {
            filter.Take(entry.Line.Tick);
        }

        if (ticks.Undone is not null)
        {
            filter.ForgetUndo();
        }
    }

    /// <summary>A fit of release 1.0 knows no dates, but its row has the last one.</summary>
    private static VolatilityFilter FromFit(SvFit fit, BatchRow row, FilterOptions options)
    {
        VolatilityFilter filter = fit.CreateFilter(options);
        if (filter.LastDate is null && IsoDate.Parse(row.LastDate) is { } date)
        {
            filter.End =
                filter.End with { Date = date, Calendar = row.LastDate == IsoDate.Format(date.Date) ? TradingCalendar.DatesOnly : null };
        }

        return filter;
    }
}
