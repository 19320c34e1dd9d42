using System.Text.RegularExpressions;

namespace SvFast.Cli.Tests;

/// <summary>Runs the shell examples of the manual. They name files in the current directory, so no other test runs beside these.</summary>
[CollectionDefinition(nameof(ManualCommandTests), DisableParallelization = true)]
[Collection(nameof(ManualCommandTests))]
public sealed partial class ManualCommandTests : CliTest
{
    // Enough for a backtest with a window of 1,000 days to refit once.
    private const int PriceDays = 1040;
    private const int PanelDays = 250;

    // Their commands for other programs are run by .ci/run, tests/slurm/run.sh and tests/packages/run.sh.
    private static readonly string[] PagesOfScripts = ["README.md", "docs/accuracy.md", "docs/batches.md", "docs/embedding.md"];

    public static TheoryData<string> Pages => [.. PagesWithExamples()];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_command_of_a_page_runs(string page)
    {
        Slow.Skip();
        WriteStandIns();
        string before = Directory.GetCurrentDirectory();
        Directory.SetCurrentDirectory(Folder.Root);
        try
        {
            foreach (string line in LinesOf(page).Where(line => !OtherProgram().IsMatch(line)))
            {
                RunLine(line);
            }
        }
        finally
        {
            Directory.SetCurrentDirectory(before);
        }
    }

    [Fact]
    public void Every_line_is_run_here_or_by_a_script()
    {
        Assert.Contains(PagesWithExamples().SelectMany(LinesOf), Command().IsMatch);
        Assert.All(PagesWithExamples(), page => Assert.All(LinesOf(page), line => Assert.True(
            Command().IsMatch(line) || (OtherProgram().IsMatch(line) && PagesOfScripts.Contains(page)), $"No test runs: {line}")));
    }

    [Fact]
    public void No_command_stands_in_a_block_of_another_kind() => Assert.All(AllPages(), page =>
        Assert.DoesNotMatch(@"(?m)^ *svfast ", ShellBlock().Replace(File.ReadAllText(TestFiles.InRepository(page)), "")));

    private static IEnumerable<string> AllPages() => Directory.GetFiles(TestFiles.InRepository("docs"), "*.md")
        .Select(path => "docs/" + Path.GetFileName(path))
        .Append("README.md");

    private static IEnumerable<string> PagesWithExamples() => AllPages().Where(page => LinesOf(page).Any());

    private static IEnumerable<string> LinesOf(string page) => ShellBlock().Matches(File.ReadAllText(TestFiles.InRepository(page)))
        .SelectMany(block => block.Groups[1].Value.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    private static void RunLine(string line)
    {
        Match command = Command().Match(line);
        Assert.True(command.Success, $"No test runs: {line}");
        string input = command.Groups["input"].Value;
        string[] words = [.. command.Groups["word"].Captures.Select(word => word.Value)];

        // A factor model takes minutes to converge on so few days, and a backtest makes many fits. At this cap they stop with a warning.
        string[] cap = words.Contains("--factors") || words[0] == "backtest" ? ["--max-draws", "50"] : [];
        Outcome outcome = Feed(input, [.. words, .. cap]);
        Assert.True(outcome.Code == 0, $"{line}\n{outcome.Error}");
        if (input.Length > 0)
        {
            // A stream answers a bad line with an error, and still succeeds.
            Assert.Contains("\"valueAtRisk\"", outcome.Output);
        }
    }

    /// <summary>Small simulated files under the names that the examples use. Their dates end where the sample's do.</summary>
    private void WriteStandIns()
    {
        string[] rows = File.ReadAllLines(Sample)[^PriceDays..];
        string[] dates = [.. rows.Select(row => row.Split(',')[0])];
        WriteTable("prices.csv", "date,close", rows);
        Directory.CreateDirectory(Folder["samples"]);
        WriteTable("samples/prices.csv", "date,close", rows);
        WriteTable("x.csv", "date,earnings", dates.Select((date, day) => $"{date},{SampleRegressors.FlagAt(day)}"));
        WriteTable("next.csv", "earnings", ["0", "0", "1", "0", "0"]);
        WritePrices("stock.csv", ["close"], dates[^PanelDays..], seed: 1);
        WritePrices("market.csv", ["market"], dates[^PanelDays..], seed: 2);
        WritePrices("panel.csv", ["Energy", "Tech", "Banks", "Retail", "Health"], dates[^PanelDays..], seed: 3);
        WritePrices("stocks.csv", ["ACME", "B", "C", "D", "E", "F", "G", "H"], dates[^PanelDays..], seed: 4);
        Folder.Write("weights.csv", "Energy,0.6\nTech,0.4\n");
        Folder.Write("book.csv", "ACME,2000000\nB,1000000\n");
        Folder.Write("hedge.csv", "ACME,2000000\nC,-1000000\n");
    }

    private void WritePrices(string file, string[] names, string[] dates, long seed)
    {
        MultivariateModel model = MultivariateModel.Factor with { Factors = names.Length > 1 ? 2 : 1 };
        int series = Math.Max(names.Length, 3);
        double[] returns = model.Simulate(SamplePanels.StocksOf(model, series), dates.Length, seed).Returns.Values.ToArray();

        // Every series ends at a price of 100.
        double PriceOf(int day, int column) =>
            100 * Math.Exp(-Enumerable.Range(day + 1, dates.Length - day - 1).Sum(later => returns[(later * series) + column]) / 100);

        WriteTable(
            file,
            "date," + string.Join(',', names),
            dates.Select((date, day) => date + "," + string.Join(',', names.Select((_, column) => PriceOf(day, column)))));
    }

    private void WriteTable(string file, string header, IEnumerable<string> rows) => File.WriteAllLines(Folder[file], [header, .. rows]);

    [GeneratedRegex(@"```sh\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    // As much of the shell's language as the examples need: plain or quoted words, a line of input from echo, and a comment.
    [GeneratedRegex(@"^(?:echo '(?<input>[^']+)' \| )?svfast(?: +(?:'(?<word>[^']*)'|(?<word>[\w.,/=-]+)))+(?: +#.*)?$")]
    private static partial Regex Command();

    [GeneratedRegex(@"^(?:[A-Z_]+=\S+ )*(?:dotnet|sbatch|tools/slurm/submit\.sh) ")]
    private static partial Regex OtherProgram();
}
