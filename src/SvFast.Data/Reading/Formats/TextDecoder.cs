using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SvFast.Data.Reading.Formats;

/// <summary>Turns bytes into text whose lines end in a line feed.</summary>
internal static class TextDecoder
{
    private const int SampleBytes = 4096;

    public static string Decode(byte[] bytes, ReadContext context)
    {
        Encoding encoding = context.Options.Encoding is { } name ? Named(name, context)
            : DetectUnicode(bytes) ?? LegacyEncoding.Guess(bytes, context);
        context.Notes.Add($"Format: text in {encoding.WebName}.");

        // Old DOS programs end a file with Ctrl-Z.
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0'))
        {
            throw context.Error("this is not a text, gzip, xlsx or Parquet file. If it is text, name its --encoding.");
        }

        return text.Contains('\r') ? text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n') : text;
    }

    private static Encoding? DetectUnicode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when HasZeroHighBytes(bytes, offset: 1) => Encoding.Unicode,
        _ when HasZeroHighBytes(bytes, offset: 0) => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };

    // A table is mostly digits, whose high byte in UTF-16 is zero.
    private static bool HasZeroHighBytes(ReadOnlySpan<byte> bytes, int offset)
    {
        int length = Math.Min(bytes.Length, SampleBytes);
        int zeros = 0;
        for (int i = offset; i < length; i += 2)
        {
            zeros += bytes[i] == 0 ? 1 : 0;
        }

        return zeros > length / 4;
    }

    private static Encoding Named(string name, ReadContext context)
    {
        try
        {
            string page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(page, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number) ?? Encoding.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw context.Error($"--encoding {Wording.Quote(name)} is unknown. Try utf-8, utf-16, windows-1252, shift_jis or gb18030.", e);
        }
    }
}
