using System.Collections;
using System.Text;

namespace SvFast.Data.Reading.Formats;

/// <summary>The lines of UTF-8 text, without their line feeds and without a copy.</summary>
internal sealed class TextLines(ArraySegment<byte> text) : IEnumerable<ArraySegment<byte>>
{
    public int Count { get; } = text.AsSpan().Count((byte)'\n') + (text is [.., not (byte)'\n'] ? 1 : 0);

    public static string ToText(ArraySegment<byte> line) => Encoding.UTF8.GetString(line);

    /// <summary>Up to so many lines, evenly spread from the first on.</summary>
    public List<string> Sample(int size)
    {
        int stride = 1 + (Count / size);
        List<string> sample = [];
        int index = 0;
        foreach (ArraySegment<byte> line in this)
        {
            if (index++ % stride == 0)
            {
                sample.Add(ToText(line));
            }
        }

        return sample;
    }

    public IEnumerator<ArraySegment<byte>> GetEnumerator()
    {
        for (int start = 0, length; start < text.Count; start += length + 1)
        {
            length = text.AsSpan(start).IndexOf((byte)'\n') is >= 0 and int end ? end : text.Count - start;
            yield return text.Slice(start, length);
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
