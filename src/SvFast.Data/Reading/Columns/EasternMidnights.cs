using SvFast.Data.Reading.Tables;

namespace SvFast.Data.Reading.Columns;

/// <summary>
/// Recognises trading days that were stamped at midnight east of Greenwich and then saved in UTC, as Parquet and Unix time save them.
/// Each then falls on the day before, so that the week runs from Sunday to Thursday.
/// </summary>
internal static class EasternMidnights
{
    // No zone is more than 14 hours ahead of UTC. Summer time gives a zone a second offset.
    private const int EarliestHour = 10, MostOffsets = 2;
    private const int LeastSundays = 2;

    public static bool AreIn(DateTime[] dates) =>
        Array.TrueForAll(dates, date => date is { Hour: >= EarliestHour, DayOfWeek: not (DayOfWeek.Friday or DayOfWeek.Saturday) })
        && dates.Count(date => date.DayOfWeek == DayOfWeek.Sunday) >= LeastSundays
        && !dates.DistinctBy(date => date.TimeOfDay).Skip(MostOffsets).Any();

    public static string Warning(Column column) =>
        $"The times in {Wording.Quote(column.Name)} fall late on Sundays to Thursdays, as midnights east of Greenwich do in UTC. "
        + "If they are such, every date is one day early; save the local dates, without a time zone.";
}
