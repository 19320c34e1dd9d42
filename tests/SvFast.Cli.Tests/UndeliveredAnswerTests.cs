using System.Text;
using SvFast.Cli.Hosting;

namespace SvFast.Cli.Tests;

/// <summary>A stream whose reader goes away. tests/process/run.sh does the same with real pipes.</summary>
public class UndeliveredAnswerTests : CliTest
{
    private static readonly string Samples = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved");

    public static TheoryData<string, int, int, int> Cases { get; } = new()
    {
        // The kind of stream; the lines in each read; the answers that fit in the pipe; those of them that were read.
        { "series", 8, 0, 0 },
        { "series", 8, 3, 3 },
        { "series", 3, 4, 4 },
        { "series", 1, 7, 1 },
        { "particles", 2, 7, 4 },
        { "portfolio", 3, 5, 4 },
        { "book", 8, 0, 0 },
        { "book", 8, 6, 4 },
        { "book", 1, 7, 3 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_restart_goes_on_from_the_last_answer_that_was_read(string kind, int linesPerRead, int accepted, int read)
    {
        (string[] args, string[] lines) = StreamOf(kind);
        string[] whole = Feed(string.Concat(lines), args).Succeeded().Output.Split('\n');
        Assert.Single(whole, answer => answer.Contains("\"error\""));
        args = [.. args, "--state", Folder["state"]];

        Pipe pipe = new(accepted, read);
        StringWriter error = new();
        Terminal terminal = new(new Trickle(lines.Chunk(linesPerRead)), pipe, error, IsInteractive: false, default);
        Assert.Equal(App.OutputClosed, App.Run(args, terminal with { CountUnreadBytes = () => pipe.UnreadBytes }));
        Assert.DoesNotContain("error", error.ToString());
        Assert.Equal(whole[read..], Feed(string.Concat(lines[read..]), args).Succeeded().Output.Split('\n'));
    }

    /// <summary>Eight lines, of which one is refused.</summary>
    private static (string[] Arguments, string[] Lines) StreamOf(string kind)
    {
        static string Tick(int day) => $$"""{"series":"return","date":"2024-01-{{day}}","return":0.{{day}}}""";
        string[] returns = ["1", "-2", "wrong", "0.5", """{"undo":true}""", "NA", "3", "-1"];
        (string[] options, string[] lines) = kind switch
        {
            "series" => ((string[])["--fit", $"{Samples}/fit-v1.json"], returns),
            "particles" => (["--at", At, "--filter", "particle", "--particles", "64"], returns),
            "portfolio" => (
                ["--fit", $"{Samples}/multivariate-fit-v1-masv.json", "--particles", "64"],
                [.. Enumerable.Range(1, 8).Select(i => i == 3 ? "wrong" : $"0.{i},-1")]),
            _ => (
                ["--batch", $"{Samples}/batch-v2"],
                [.. Enumerable.Range(21, 8).Select(day => day switch
                {
                    23 => "wrong",
                    25 => """{"series":"return","undo":true}""",
                    _ => Tick(day),
                })]),
        };
        return (["stream", .. options], Array.ConvertAll(lines, line => line + "\n"));
    }

    /// <summary>Accepts so many answers, of which its reader takes only the first few, and is then closed.</summary>
    private sealed class Pipe(int accepted, int read) : StringWriter
    {
        private readonly List<string> _answers = [];

        public int UnreadBytes => _answers.Skip(read).Sum(Encoding.UTF8.GetByteCount);

        public override void Write(string? value) => _answers.Add(_answers.Count < accepted ? value! : throw new OutputClosedException());
    }

    /// <summary>Gives one group of lines to each read.</summary>
    private sealed class Trickle(IEnumerable<string[]> groups) : MemoryStream
    {
        private readonly Queue<string[]> _groups = new(groups);

        public override int Read(Span<byte> buffer) =>
            _groups.TryDequeue(out string[]? lines) ? Encoding.UTF8.GetBytes(string.Concat(lines), buffer) : 0;
    }
}
