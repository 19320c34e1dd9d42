namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>A workbook's dates, which are days since the start of 1900 or of 1904.</summary>
internal static class SerialDate
{
    /// <summary>Serials of about the years 100 and 9999.</summary>
    public const int Earliest = -657_000, Latest = 2_957_000;

    /// <summary>The 29 February 1900 that Excel believes in. The days of 1900 before it are one later than their serials say.</summary>
    private const int FalseLeapDay = 60;

    public static DateTime ToDate(double serial, bool uses1904)
    {
        double days = !uses1904 && serial is >= 0 and < FalseLeapDay ? serial + 1 : serial;
        return DayZero(uses1904).AddTicks((long)Math.Round(days * TimeSpan.MillisecondsPerDay) * TimeSpan.TicksPerMillisecond);
    }

    public static double FromDate(DateTime date, bool uses1904)
    {
        double days = (date - DayZero(uses1904)).TotalDays;
        return !uses1904 && days is >= 1 and < FalseLeapDay + 1 ? days - 1 : days;
    }

    private static DateTime DayZero(bool uses1904) => uses1904 ? new(1904, 1, 1) : new(1899, 12, 30);
}
