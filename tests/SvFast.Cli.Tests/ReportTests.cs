using System.Text.RegularExpressions;
using System.Xml.Linq;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Cli.Tests;

public partial class ReportTests : CliTest
{
    [Theory]
    [InlineData(11_000, "fit --draws 60", 19)]
    [InlineData(250, "fit --model sv --correction reweight --ess 200", 16)]
    [InlineData(12, "fit --draws 1 --chains 1", 19)]
    [InlineData(50, "fit --fix " + At, 7)]
    [InlineData(300, "backtest --window 200 --refit-every 50 --draws 30 --side short", 6)]
    [InlineData(201, "backtest --window 200 --draws 30 --levels 0.01", 4)]
    [InlineData(201, "backtest --window 200 --draws 30 --levels 0.01 --against none", 3)]
    [InlineData(100, "compare --ess 200 --prior omori", 9)]
    public void A_report_is_small_self_contained_and_well_formed(int days, string command, int figures)
    {
        Run([.. command.Split(' '), WriteReturns(Simulated(days).With(3, double.NaN)), "--out", Folder["out"]]).Succeeded();
        string html = File.ReadAllText(Folder["out/report.html"]);
        Assert.InRange(html.Length, 5000, 1_000_000);
        Assert.DoesNotMatch(@"https?:|<script|src=|@import|url\((?!#)|NaN|Infinity|∞", html);

        XElement[] charts = [.. Svg().Matches(html).Select(match => XElement.Parse(match.Value))];
        string[] ids = [.. charts.Descendants().Attributes("id").Select(id => id.Value)];
        Assert.Equal(figures, charts.Length);
        Assert.Equal(ids.Distinct(), ids);
        Assert.DoesNotContain(charts.Descendants("text"), text => text.Value.Contains("exception", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void The_opening_says_whether_to_trust_the_run()
    {
        string Report(params string[] options)
        {
            Run(["fit", Sample, "--from", "2024-09-15", "--out", Folder["out"], .. options]).Succeeded();
            return File.ReadAllText(Folder["out/report.html"]);
        }

        Assert.Matches("class=\"verdict\"><p>The run converged(?s).*Mar 2025", Report());
        Assert.Contains("class=\"verdict doubt\"><p>Do not rely", Report("--draws", "5"));
    }

    [Theory]
    [InlineData("<script>alert(1)</script>", "&lt;script&gt;alert(1)")]
    [InlineData("=1+1", "=1+1")]
    public void A_hostile_column_name_stays_text(string name, string encoded)
    {
        string path = Folder.Write("panel.csv", $"{name},other\n" + string.Concat(Simulated(120).Select(y => $"{y},{-y}\n")));
        foreach (string command in (string[])["fit", "backtest --window 100", "compare"])
        {
            Run([.. command.Split(' '), path, "--column", name, "--prior", "omori", "--draws", "100", "--out", Folder["out"]]).Succeeded();
            string html = File.ReadAllText(Folder["out/report.html"]);
            Assert.Contains(encoded, html);
            Assert.DoesNotContain("<script", html);
        }

        Assert.All(Directory.GetFiles(Folder["out"], "*.csv"), file => Assert.DoesNotMatch("(?m)(^|,)\"?[=<]", File.ReadAllText(file)));
    }

    [GeneratedRegex("<svg.*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Svg();
}
