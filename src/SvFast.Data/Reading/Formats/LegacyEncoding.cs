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

    // Polish, Czech, Slovak, Hungarian, Romanian and Turkish words of headers, with letters that the Western page has in other places.
    // Column names are known without their accents, so only the spelling tells zamknięcie from zamkniêcie.
    private static readonly HashSet<string> Spellings = new(
        ("zamknięcie zamknięcia najwyższy najniższy wartość spółka spółki dzień miesiąc średni ilość złoty "
            + "závěr závěrečný závěrečná otevření otevírací uzavření změna počet měna čas společnost nejvyšší nejnižší záverečná "
            + "idő időpont időszak preţ preţul variaţie "
            + "kapanış açılış şimdi düşük değer değişim işlem ağırlıklı").Split(' '),
        StringComparer.OrdinalIgnoreCase);

    public static Encoding Guess(byte[] bytes, ReadContext context)
    {
        byte[] sample = Sample(bytes);
        int best = Pages.Prepend(PageByBytes(sample)).MaxBy(page => KnownWords(sample, page));
        if (KnownWords(sample, best) == 0)
        {
            context.Warnings.Add($"The encoding was guessed to be {Get(best).WebName}. If names look wrong, give --encoding.");
        }

        return Get(best);
    }

    private static Encoding Get(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page)!;

    // The sample starts near the first byte that is not ASCII, which in a long table can be far down.
    private static byte[] Sample(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> rest = bytes[Math.Max(0, bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) - (SampleBytes / 8))..];
        return rest[..Math.Min(rest.Length, SampleBytes)].ToArray();
    }

    private static int KnownWords(byte[] sample, int page)
    {
        string[] cells = Array.FindAll(Get(page).GetString(sample).Split([',', ';', '\t', '|', '\n', '\r']), cell => !Ascii.IsValid(cell));
        return cells.Count(cell => Vocabulary.RoleOf(cell) != Role.None)
            + cells.Sum(cell => cell.Split([' ', '"', '_', '.', '(', ')', '<', '>']).Count(Spellings.Contains));
    }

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
