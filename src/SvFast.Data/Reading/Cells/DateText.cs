namespace SvFast.Data.Reading.Cells;

/// <summary>Reads a written date, with or without a time: 2024-01-31, 31.1.24, Jan 31, 2024, 2024年1月31日, 2024-01, 2024Q1.</summary>
internal static class DateText
{
    private const int Shortest = 6;
    private const int Longest = 48;

    /// <summary>The earliest year that two digits can mean: 50 is 1950, and 49 is 2049.</summary>
    private const int FirstShortYear = 1950;

    // Four digits on their own are taken for a year only from FirstYear on. With a month and a day they may be earlier.
    private const int FirstYear = 1600, FirstYearOfFullDate = 1000, LastYear = 2400;

    // Thailand's years run this far ahead.
    private const int BuddhistLead = 543, LastBuddhistYear = 2700;

    /// <summary>Whether a date starts with a year of three digits, which is one of the Republic of China: 112/01/31.</summary>
    public static bool StartsWithRepublicYear(ReadOnlySpan<char> text) =>
        text is ['0' or '1', >= '0' and <= '9', >= '0' and <= '9', '/' or '-' or '.' or '年', ..];

    public static bool IsDate(string text) =>
        TryParse(text, DateOrder.DayFirst, out _, out _) || TryParse(text, DateOrder.MonthFirst, out _, out _)
        || TryParse(text, DateOrder.YearFirst, out _, out _);

    /// <summary>Reads the date and time as written. The order matters only where the text itself leaves it open.</summary>
    public static bool TryParse(string text, DateOrder order, out DateTime date, out TimeSpan offset)
    {
        date = default;
        offset = default;

        // Only a month's name makes a shorter text a date: Jan 2.
        if (text.Length > Longest || (text.Length < Shortest && !(text.Length == Shortest - 1 && char.IsLetter(text[2]))))
        {
            return false;
        }

        int colon = text.IndexOf(':');
        if (colon < 0)
        {
            // Tick vendors write 20240131 170000.
            return text.Length == 15 && text[8] is ' ' or 'T' && CellText.IsDigits(text.AsSpan(0, 8))
                ? NumericDate.TryParse(text.Remove(8, 1), out date)
                : TryParseDay(text, order, out date);
        }

        int timeStart = text.AsSpan(0, colon).LastIndexOfAnyExceptInRange('0', '9') + 1;
        ReadOnlySpan<char> day = text.AsSpan(0, timeStart).TrimEnd(" T,");
        if (TimeText.TryParse(text.AsSpan(timeStart), out TimeSpan time, out offset)
            && (TryParseDay(day, order, out date) || (day.Length == 8 && NumericDate.TryParse(day.ToString(), out date))))
        {
            date += time;
            return true;
        }

        return false;
    }

    public static bool TryCreate(int year, int month, int day, out DateTime date) => TryCreate(year, month, day, FirstYear, out date);

    private static bool TryCreate(int year, int month, int day, int firstYear, out DateTime date)
    {
        bool valid = year >= firstYear && year <= LastYear && month is >= 1 and <= 12 && day >= 1
            && day <= DateTime.DaysInMonth(year, month);
        date = valid ? new DateTime(year, month, day) : default;
        return valid;
    }

    private static bool TryParseDay(ReadOnlySpan<char> text, DateOrder order, out DateTime date)
    {
        date = default;
        Parts parts = new() { YearZero = StartsWithRepublicYear(text) ? CalendarWords.RepublicYearZero : 0 };
        if (!parts.TryRead(text))
        {
            return false;
        }

        int a = parts.First;
        int b = parts.Second;
        int c = parts.Third;
        if (parts.YearZero > 0)
        {
            return parts is { Count: 3, Month: 0, First: > 0 } && TryCreate(parts.YearZero + a, b, c, out date);
        }

        // 1,2,3 and 0.5,-3 are rows of numbers.
        if (parts.Month == 0 && Math.Max(a, c) <= 999 && text.IndexOf(',') is >= 0 and int comma && text[(comma + 1)..] is [not ' ', ..])
        {
            return false;
        }

        bool startsWithYear = a > 999;
        (int year, int month, int day) = (parts.Count, parts.Month) switch
        {
            (3, 0) when startsWithYear || order == DateOrder.YearFirst => (a, b, c),
            (3, 0) => order == DateOrder.DayFirst ? (c, b, a) : (c, a, b),
            (2, > 0) => startsWithYear ? (a, parts.Month, b) : (b, parts.Month, a),
            (1, > 0) => (a, parts.Month, 1),
            (2, 0) when parts.IsQuarter => startsWithYear ? (a, (3 * b) - 2, 1) : (b, (3 * a) - 2, 1),

            // 2024.01 is a number, not a month.
            (2, 0) when !parts.HasNumberMark && (startsWithYear || b > 999) => startsWithYear ? (a, b, 1) : (b, a, 1),
            _ => default,
        };
        bool isFull = (parts.Count == 3 && !parts.HasListMark) || (parts.Count == 2 && parts.Month > 0);
        year = year < 100 ? FirstShortYear + ((year + 100 - (FirstShortYear % 100)) % 100)
            : isFull && year is > LastYear and <= LastBuddhistYear ? year - BuddhistLead
            : year;
        return TryCreate(year, month, day, isFull ? FirstYearOfFullDate : FirstYear, out date);
    }

    /// <summary>The numbers and the month's name in a date.</summary>
    private struct Parts
    {
        public int Count, First, Second, Third, Month, YearZero;
        public bool IsQuarter, HasNumberMark, HasListMark;

        public bool TryRead(ReadOnlySpan<char> text)
        {
            for (int start = 0, end; start < text.Length; start = end)
            {
                char c = text[start];
                bool isDigit = char.IsAsciiDigit(c);
                bool isLetter = char.IsLetter(c);
                end = start + 1;
                while (end < text.Length && (isDigit ? char.IsAsciiDigit(text[end]) : isLetter && char.IsLetter(text[end])))
                {
                    end++;
                }

                HasNumberMark |= c is '.' or ',' or ' ' or '\'';
                HasListMark |= c is ',' or ' ';
                bool isMark = start > 0 && c is '-' or '/' or '.' or ',' or ' ' or '\'' or '\u00A0' or '(' or ')';
                if (!(isDigit ? TryAddNumber(text[start..end]) : isLetter ? TryAddWord(text[start..end]) : isMark))
                {
                    return false;
                }
            }

            return true;
        }

        private bool TryAddNumber(ReadOnlySpan<char> digits)
        {
            if (digits.Length > 4 || (digits.Length == 3 && (Count > 0 || YearZero == 0)) || Count == 3)
            {
                return false;
            }

            ref int number = ref Count == 0 ? ref First : ref Count == 1 ? ref Second : ref Third;
            foreach (char digit in digits)
            {
                number = (10 * number) + (digit - '0');
            }

            Count++;
            return true;
        }

        private bool TryAddWord(ReadOnlySpan<char> letters)
        {
            string word = Vocabulary.Fold(letters);

            // An era's first year is written as a word.
            bool isFirstYear = word.EndsWith("元年", StringComparison.Ordinal);
            if (Count == 0 && CalendarWords.YearZeroOf(isFirstYear ? word[..^2] : word) is > 0 and int yearZero)
            {
                YearZero = yearZero;
                return !isFirstYear || TryAddNumber("1");
            }

            int month = CalendarWords.MonthOf(word);
            Month = month > 0 ? month : Month;
            IsQuarter |= word == "q";
            return month > 0 || word == "q" || CalendarWords.IsFiller(word);
        }
    }
}
