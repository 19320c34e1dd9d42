using System.Text;

namespace SvFast.Cli;

internal static class LineReader
{
    // A longer line is cut to this, so that input without line ends cannot fill the memory.
    private const int LongestLine = 60_000;

    /// <summary>The lines of a stream, in batches of those that are complete whenever a read returns.</summary>
    public static IEnumerable<List<string>> ReadBatches(Stream input)
    {
        byte[] buffer = new byte[4096];
        byte[] line = new byte[LongestLine];
        int length = 0;
        for (int count; (count = input.Read(buffer)) > 0;)
        {
            List<string> lines = [];
            for (int i = 0; i < count; i++)
            {
                if (buffer[i] == '\n')
                {
                    lines.Add(Text());
                    length = 0;
                }
                else if (length++ < LongestLine)
                {
                    line[length - 1] = buffer[i];
                }

                length = Math.Min(length, LongestLine + 1);
            }

            if (lines.Count > 0)
            {
                yield return lines;
            }
        }

        if (length > 0)
        {
            yield return [Text()];
        }

        // The mark keeps a cut line from passing for a whole one.
        string Text() => Encoding.UTF8.GetString(line, 0, Math.Min(length, LongestLine)) + (length > LongestLine ? "…" : "");
    }
}
