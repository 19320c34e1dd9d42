using System.Globalization;

namespace SvFast.Data.Reading.Cells;

/// <summary>Reads a date written as one number. The number of digits tells the kinds apart.</summary>
internal static class NumericDate
{
    private const double SecondsPerDay = 86_400, MostSecondsFromOrigin = 1e10;
    private static readonly DateTime ExcelDayZero = new(1899, 12, 30);

    /// <summary>
    /// Reads a count from the same origin, and in the same unit, as the one in <paramref name="like"/>. Dates near or before the origin
    /// have fewer digits or a minus sign, so they do not tell their own kind.
    /// </summary>
    public static bool TryParseLike(string text, string like, out DateTime date)
    {
        (DateTime origin, double secondsPerUnit) = WholeDigits(like) switch
        {
            5 => (ExcelDayZero, SecondsPerDay),
            9 or 10 => (DateTime.UnixEpoch, 1),
            12 or 13 => (DateTime.UnixEpoch, 1e-3),
            15 or 16 => (DateTime.UnixEpoch, 1e-6),
            18 or 19 => (DateTime.UnixEpoch, 1e-9),
            _ => (default, double.NaN),
        };
        double seconds = CellText.LooseNumber(text) * secondsPerUnit;
        bool valid = Math.Abs(seconds) < MostSecondsFromOrigin;
        date = valid ? new DateTime(origin.Ticks).AddMilliseconds(Math.Round(1000 * seconds)) : default;
        return valid;
    }

    /// <summary>The number of digits before any decimal mark.</summary>
    public static int WholeDigits(string text)
    {
        ReadOnlySpan<char> unsigned = text.AsSpan().TrimStart('-');
        return unsigned.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : unsigned.Length;
    }

    public static bool TryParse(string text, out DateTime date)
    {
        date = default;
        int mark = text.AsSpan().IndexOfAny('.', ',');
        ReadOnlySpan<char> whole = mark < 0 ? text : text.AsSpan(0, mark);
        double fraction = mark < 0 ? 0 : NumberText.Parse(text[mark..], text[mark]);
        if (double.IsNaN(fraction) || !long.TryParse(whole, NumberStyles.None, CultureInfo.InvariantCulture, out long number))
        {
            return false;
        }

        switch (whole.Length)
        {
            case 4 when fraction == 0:
                return DateText.TryCreate((int)number, 1, 1, out date);
            case 5 when fraction < 1:
                date = ExcelDayZero.AddDays(number).AddSeconds(Math.Round(fraction * SecondsPerDay));
                return true;
            case 6 when fraction == 0:
                return DateText.TryCreate((int)number / 100, (int)number % 100, 1, out date);
            case 8 when fraction == 0:
                return DateText.TryCreate((int)number / 10_000, (int)number / 100 % 100, (int)number % 100, out date);
            case 12 or 14 when DateTime.TryParseExact(whole, "yyyyMMddHHmmss".AsSpan(0, whole.Length), CultureInfo.InvariantCulture,
                DateTimeStyles.None, out date) && date.Year is >= 1800 and < 2100:
                return true;
            case 9 or 10 when fraction < 1:
                date = DateTime.UnixEpoch.AddSeconds(number).AddMilliseconds(Math.Round(1000 * fraction));
                break;
            case 12 or 13:
                date = DateTime.UnixEpoch.AddMilliseconds(number);
                break;
            case 15 or 16:
                date = DateTime.UnixEpoch.AddTicks(number * TimeSpan.TicksPerMicrosecond);
                break;
            case 18 or 19:
                date = DateTime.UnixEpoch.AddTicks(number / TimeSpan.NanosecondsPerTick);
                break;
            default:
                return false;
        }

        // Like every other date here, it has no zone that a caller's machine could convert from.
        date = DateTime.SpecifyKind(date, DateTimeKind.Unspecified);
        return true;
    }
}
