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
internal sealed record BookMember(string Name, VolatilityFilter? Filter, string? Problem, string? Data, List<JournalEntry> Ticks)
{
    public static BookMember Open(Layout layout, Manifest manifest, Manifest.Entry entry, FilterOptions options, List<JournalEntry> ticks)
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
            if (ticks.Exists(tick => tick.Data != data))
            {
                return Without("Its ticks follow another fit, and without dates in both it is not known which of them the batch has. "
                    + "Start a new state, and give the batch dates.");
            }

            SeriesEnd fitted = filter.End;
            List<JournalEntry> later = data is null ? ticks.FindAll(tick => fitted.IsBefore(tick.Line.Tick.Date!.Value)) : ticks;
            later.ForEach(tick => filter.Take(tick.Line.Tick));
            return new(entry.Name, filter, null, data, later);
        }
        catch (Exception error) when (error is DataFileException or SeriesException or InvalidOperationException)
        {
            return Without(Guard.Describe(error));
        }
    }

    /// <summary>A fit of release 1.0 knows no dates, but its row has the last one.</summary>
    private static VolatilityFilter FromFit(SvFit fit, BatchRow row, FilterOptions options)
    {
        VolatilityFilter filter = fit.CreateFilter(options);
        filter.End = filter.End with { Date = filter.LastDate ?? IsoDate.Parse(row.LastDate) };
        return filter;
    }
}
