using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SvFast.Data.Reading.Formats;

/// <summary>Turns bytes into UTF-8 text whose lines end in a line feed.</summary>
internal static class TextDecoder
{
    private const int SampleBytes = 4096;

    /// <summary>The text, for which the array that is given may be written over.</summary>
    public static ArraySegment<byte> Decode(byte[] bytes, ReadContext context)
    {
        Encoding encoding = context.Options.Encoding is { } name ? Named(name, context)
            : DetectUnicode(bytes) ?? LegacyEncoding.Guess(bytes, context);
        context.Notes.Add($"Format: text in {encoding.WebName}.");
        ArraySegment<byte> text = encoding.CodePage == Encoding.UTF8.CodePage ? bytes : ToUtf8(bytes, encoding, context);
        while (text.AsSpan().StartsWith(Encoding.UTF8.Preamble))
        {
            text = text[Encoding.UTF8.Preamble.Length..];
        }

        // Old DOS programs end a file with Ctrl-Z.
        text = text[..text.AsSpan().TrimEnd((byte)0x1A).Length];
        return text.AsSpan().Contains((byte)0)
            ? throw context.Error("this is not a text, gzip, zip, xlsx, xls or Parquet file. If it is text, name its --encoding.")
            : text[..UnifyLineEnds(text)];
    }

    private static byte[] ToUtf8(byte[] bytes, Encoding encoding, ReadContext context)
    {
        using Stream utf8 = Encoding.CreateTranscodingStream(new MemoryStream(bytes), encoding, Encoding.UTF8);
        return StreamBytes.Load(utf8, expectedLength: 0, context);
    }

    /// <summary>Turns CR, CR LF and the CR CR LF of a file that was converted twice into LF, and returns the new length.</summary>
    private static int UnifyLineEnds(Span<byte> text)
    {
        int length = 0;
        ReadOnlySpan<byte> rest = text;
        for (int end = rest.IndexOf((byte)'\r'); end >= 0; end = rest.IndexOf((byte)'\r'))
        {
            int size = rest[end..].StartsWith("\r\n"u8) ? 2 : rest[end..].StartsWith("\r\r\n"u8) ? 3 : 1;
            rest[..end].CopyTo(text[length..]);
            length += end;
            text[length++] = (byte)'\n';
            rest = rest[(end + size)..];
        }

        rest.CopyTo(text[length..]);
        return length + rest.Length;
    }

    private static Encoding? DetectUnicode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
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
