using System.Diagnostics;
using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

public class StreamCommandTests : CliTest
{
    private static readonly string Fit = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/fit-v1.json");
    private static readonly string[] Ticks = [.. SampleReturns.Simulated(600).With(20, -25).Select(y => $"{y}\n")];

    [Fact]
    public void A_bad_line_gets_an_error_line_and_changes_nothing()
    {
        string[] clean = Feed("1\n\n-2\n", "stream", "--fit", Fit).Succeeded().Output.Split('\n');
        string[] mixed = Feed($"\uFEFF1\r\n1,5\nNA\n1e999\n{new string('0', 70_000)}\n\"<\u0001\n -2 ", "stream", "--fit", Fit).Succeeded()
            .Output.Split('\n');
        Assert.Equal(clean, (string[])[mixed[0], mixed[2], mixed[6], mixed[7]]);
        Assert.All([mixed[1], mixed[3], mixed[4], mixed[5]], line => Assert.NotNull(JsonNode.Parse(line)!["error"]));
        Assert.Equal((2, null), ((int)JsonNode.Parse(clean[1])!["step"]!, JsonNode.Parse(clean[1])!["pit"]));
    }

    [Fact]
    public void Given_parameters_need_no_fit()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(SampleReturns.Typical);
        filter.Update(-2);
        Assert.Equal(filter.Volatility, (double)JsonNode.Parse(Feed("-2\n", "stream", "--at", At).Succeeded().Output)!["volatility"]!);
        Run("stream").Failed(2, "--fit", "--at");
    }

    [Theory]
    [InlineData("--parameter-draws 0")]
    [InlineData("--parameter-draws 8")]
    [InlineData("--filter particle --particles 200")]
    public void A_stream_stopped_and_resumed_prints_the_same_bytes(string options)
    {
        string[] args = ["stream", "--fit", Fit, .. options.Split(' ')];
        string Part(Range range) => Feed(string.Concat(Ticks[range]), [.. args, "--state", Folder["state.json"]]).Succeeded().Output;
        Assert.Equal(Feed(string.Concat(Ticks), args).Output, Part(..21) + Part(21..21) + Part(21..));
    }

    [Fact]
    public void Each_answer_comes_at_once_and_survives_a_kill()
    {
        string[] args = ["stream", "--fit", Fit, "--state", Folder["state.json"]];
        string answered = "";
        using (Process process = Start(args))
        {
            foreach (string tick in Ticks[..5])
            {
                process.StandardInput.Write(tick);
                answered += process.StandardOutput.ReadLine() + "\n";
            }

            Run(args).Failed(1, "in use");
            process.Kill();
            process.WaitForExit();
        }

        Assert.Equal(Feed(string.Concat(Ticks), "stream", "--fit", Fit).Output, answered + Feed(string.Concat(Ticks[5..]), args).Output);
    }

    [Fact]
    public void A_state_that_is_damaged_or_from_other_options_is_refused_and_kept()
    {
        string[] args = ["stream", "--fit", Fit, "--state", Folder["state.json"]];
        Feed("1\n", args).Succeeded();
        string saved = File.ReadAllText(Folder["state.json"]);
        Feed("1\n", [.. args, "--parameter-draws", "2"]).Failed(1, "another fit");
        Folder.Write("state.json", saved[..200]);
        Feed("1\n", args).Failed(1, "cut short");
        Assert.Equal(saved[..200], File.ReadAllText(Folder["state.json"]));
    }
}
