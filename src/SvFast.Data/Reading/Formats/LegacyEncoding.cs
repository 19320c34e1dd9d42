using System.Buffers;
using System.Text;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats;

/// <summary>Chooses the code page of text that is not Unicode. Digits are the same in all of them, so only words are at stake.</summary>
internal static class LegacyEncoding
{
    private const int Western = 1252;
    private const int CentralEuropean = 1250;
    private const int Cyrillic = 1251;
    private const int Turkish = 1254;
    private const int Japanese = 932;
    private const int SimplifiedChinese = 936;
    private const int TraditionalChinese = 950;
    private const int Korean = 949;
    private const int SampleBytes = 8192;

    private static readonly int[] Pages =
        [Western, CentralEuropean, Japanese, SimplifiedChinese, TraditionalChinese, Korean, Cyrillic, Turkish];

    // Polish and Czech letters, where the Western page has signs that headers hardly use.
    private static readonly SearchValues<byte> CentralEuropeanLetters = SearchValues.Create(0x8C, 0x8F, 0x9C, 0x9D, 0x9F, 0xB3, 0xB9, 0xBF);

    public static Encoding Guess(byte[] bytes, ReadContext context)
    {
        byte[] sample = bytes[..Math.Min(bytes.Length, SampleBytes)];
        int likeliest = PageByBytes(sample);
        int best = Pages.Prepend(likeliest).MaxBy(page => KnownWords(sample, page));
        if (KnownWords(sample, best) == 0)
        {
            context.Warnings.Add($"The encoding was guessed to be {Get(best).WebName}. If names look wrong, give --encoding.");
        }

        return Get(best);
    }

    private static Encoding Get(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page)!;

    private static int KnownWords(byte[] sample, int page) =>
        Get(page).GetString(sample).Split([',', ';', '\t', '|', '\n', '\r'])
            .Count(cell => !Ascii.IsValid(cell) && Vocabulary.RoleOf(cell) != Role.None);

    // Accented letters come singly, and the bytes of East Asian characters in runs. Only Shift JIS has many below 0xA0.
    private static int PageByBytes(byte[] sample)
    {
        int high = sample.Count(b => b >= 0x80);
        int inRuns = sample.Zip(sample.Skip(1)).Count(pair => pair.First >= 0x80 && pair.Second >= 0x80);
        bool hasKana = Get(Japanese).GetString(sample).Count(c => c is >= '\u3041' and <= '\u30FA') > 1;
        return hasKana ? Japanese
            : inRuns >= 3 && 2 * inRuns > high ? (sample.Any(b => b is >= 0x80 and < 0xA0) ? Japanese : SimplifiedChinese)
            : sample.AsSpan().ContainsAny(CentralEuropeanLetters) ? CentralEuropean
            : Western;
    }
}
