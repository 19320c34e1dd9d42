namespace SvFast.Data.Reading.Cells;

/// <summary>The words found in dates, folded as <see cref="Vocabulary.Fold"/> does. They do not depend on the machine's cultures.</summary>
internal static class CalendarWords
{
    private const int ShortestAbbreviation = 3;

    // English, German, French, Spanish, Italian, Portuguese, Dutch and Polish.
    private static readonly string[][] Months = Array.ConvertAll(
        [
            "january januar janner janvier enero gennaio janeiro januari stycznia",
            "february februar fevrier febrero febbraio fevereiro februari lutego",
            "march marz mrz mars marzo marco maart mrt marca",
            "april avril abril aprile kwietnia",
            "may mai mayo maggio maio mei maja",
            "june juni juin junio giugno junho czerwca",
            "july juli juillet julio luglio julho lipca",
            "august aout agosto augustus sierpnia",
            "september septembre septiembre settembre setembro wrzesnia",
            "october oktober octobre octubre ottobre outubro pazdziernika",
            "november novembre noviembre novembro listopada",
            "december dezember decembre diciembre dicembre dezembro grudnia",
        ],
        (string names) => names.Split(' '));

    private static readonly HashSet<string> Fillers =
    [
        .. ("st nd rd th er de of m 年 月 日 火 水 木 金 土 년 월 일 mon tue wed thu fri sat sun mo di mi do fr sa so "
            + "monday tuesday wednesday thursday friday saturday sunday").Split(' '),
    ];

    /// <summary>The year before the first of the Republic of China, from which Taiwan counts.</summary>
    public const int RepublicYearZero = 1911;

    /// <summary>The year before the first of an era that a word names, in Taiwan or Japan; otherwise 0.</summary>
    public static int YearZeroOf(string word) => word switch
    {
        "民國" or "民国" or "中華民國" => RepublicYearZero,
        "昭和" or "s" => 1925,
        "平成" or "h" => 1988,
        "令和" or "r" => 2018,
        _ => 0,
    };

    /// <summary>The month, from 1, that a word names or abbreviates; otherwise 0.</summary>
    public static int MonthOf(string word) => word.Length < ShortestAbbreviation
        ? 0
        : 1 + Array.FindIndex(Months, names => Array.Exists(names, name => name.StartsWith(word, StringComparison.Ordinal)));

    /// <summary>Whether a word may stand in a date and adds nothing to it, as a weekday does.</summary>
    public static bool IsFiller(string word) => Fillers.Contains(word);
}
