using System.Globalization;

namespace SvFast.Data.Reading.Cells;

/// <summary>Reads numbers as people write them: grouped, with a currency or percent sign, negative in brackets.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static readonly string[] Units = "US$ HK$ R$ A$ C$ USD EUR GBP JPY CHF CNY PLN CAD AUD zł Kč kr 円 元 % ％".Split(' ');

    /// <summary>The number, or NaN if the text is not a finite number with this decimal mark.</summary>
    public static double Parse(string text, char decimalMark)
    {
        if (text.Length is 0 or > Longest)
        {
            return double.NaN;
        }

        return decimalMark == '.' && TryParsePlain(text, out double value) ? value : ParseDecorated(text, decimalMark);
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    private static double ParseDecorated(ReadOnlySpan<char> text, char decimalMark)
    {
        text = TrimUnit(text);
        int sign = 1;
        if (text is ['(', .., ')'])
        {
            sign = -1;
            text = text[1..^1];
        }
        else if (text is ['-' or '\u2212' or '\u2013' or '+', ..])
        {
            sign = text[0] == '+' ? 1 : -1;
            text = text[1..];
        }
        else if (text is [.., '-'])
        {
            sign = -1;
            text = text[..^1];
        }

        return sign * ParseUnsigned(TrimUnit(text), decimalMark);
    }

    private static double ParseUnsigned(ReadOnlySpan<char> text, char decimalMark)
    {
        Span<char> plain = new char[text.Length];
        int length = 0;
        int group = 0;
        char? groupMark = null;
        int i = 0;
        for (; i < text.Length && text[i] != decimalMark && text[i] is not ('e' or 'E'); i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i];
                group++;
            }
            else if (text[0] != '0' && group <= 3
                && (groupMark is null ? IsGroupMark(text[i]) && group >= 1 : text[i] == groupMark && group >= 2))
            {
                // Inner groups of two are Indian: 1,23,456.
                groupMark = text[i];
                group = 0;
            }
            else
            {
                return double.NaN;
            }
        }

        for (; i < text.Length; i++)
        {
            plain[length++] = text[i] == decimalMark ? '.' : text[i] == '.' ? ',' : text[i];
        }

        return (groupMark is null || group == 3) && TryParsePlain(plain[..length], out double value) ? value : double.NaN;
    }

    private static bool IsGroupMark(char c) => c is ',' or '.' or '\'' or '\u2019' or ' ' or '\u00A0' or '\u202F' or '\u2009';

    private static ReadOnlySpan<char> TrimUnit(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || (char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
        {
            return text;
        }

        foreach (string unit in Units)
        {
            if (text.StartsWith(unit) || text.EndsWith(unit))
            {
                return (text.StartsWith(unit) ? text[unit.Length..] : text[..^unit.Length]).Trim();
            }
        }

        return (IsCurrency(text[0]) ? text[1..] : IsCurrency(text[^1]) ? text[..^1] : text).Trim();
    }

    private static bool IsCurrency(char c) => char.GetUnicodeCategory(c) == UnicodeCategory.CurrencySymbol;
}
