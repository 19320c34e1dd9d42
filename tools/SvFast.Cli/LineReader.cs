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
        bool isCut = false;
        for (int count = input.Read(buffer); count > 0; count = input.Read(buffer))
        {
            List<string> lines = [];
            for (int i = 0; i < count; i++)
            {
                if (buffer[i] == '\n')
                {
                    lines.Add(Text());
                    length = 0;
                    isCut = false;
                }
                else if (length < LongestLine)
                {
                    line[length] = buffer[i];
                    length++;
                }
                else
                {
                    isCut = true;
                }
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

        // A cut line ends in an ellipsis, so that it cannot be parsed as a valid return.
        string Text() => Encoding.UTF8.GetString(line, 0, length) + (isCut ? "…" : "");
    }
}
