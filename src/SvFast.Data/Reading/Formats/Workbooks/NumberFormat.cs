namespace SvFast.Data.Reading.Formats.Workbooks;

/// <summary>What a cell's number format makes of its number.</summary>
internal enum Shown
{
    Number,
    Percent,
    Date,

    /// <summary>A time of day, although the cell may hold a date as well.</summary>
    Time,
}

/// <summary>Reads Excel's number formats.</summary>
internal static class NumberFormat
{
    /// <summary>A format that a workbook gives by its number alone. Those from 27 on belong to East Asian and Thai editions.</summary>
    public static Shown OfBuiltIn(int id) => id switch
    {
        9 or 10 or 67 or 68 => Shown.Percent,
        (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) or 75 or 76 or (>= 78 and <= 80) => Shown.Time,
        (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => Shown.Date,
        _ => Shown.Number,
    };

    /// <summary>A format such as <c>0.00%</c> or <c>[$-409]mmm\-yy;@</c>.</summary>
    public static Shown OfCode(string code)
    {
        string symbols = Symbols(code.Replace("general", "0", StringComparison.OrdinalIgnoreCase).ToUpperInvariant());
        bool hasDigits = symbols.AsSpan().ContainsAny("0#?");

        // Some writers leave the letters of a currency unquoted, so a date must have no digits but the decimals of its seconds.
        return symbols.Contains('%') ? Shown.Percent
            : hasDigits && !symbols.Contains("S.0", StringComparison.Ordinal) ? Shown.Number
            : symbols.AsSpan().ContainsAny("YD") ? Shown.Date
            : symbols.AsSpan().ContainsAny("HS") ? Shown.Time
            : symbols.AsSpan().ContainsAny("ME") ? Shown.Date
            : Shown.Number;
    }

    /// <summary>A code without its literal text, colours, conditions and locales.</summary>
    private static string Symbols(string code)
    {
        List<char> symbols = [];
        for (int i = 0; i < code.Length; i++)
        {
            if (code[i] is '\\' or '_' or '*')
            {
                i++;
            }
            else if (code[i] is '"' or '[')
            {
                i = code.IndexOf(code[i] == '"' ? '"' : ']', i + 1) is >= 0 and int end ? end : code.Length;
            }
            else
            {
                symbols.Add(code[i]);
            }
        }

        return new string([.. symbols]);
    }
}
