using System.Globalization;
using System.Text.Json.Nodes;

namespace SvFast.Cli.Tests;

public class InspectCommandTests : CliTest
{
    [Fact]
    public void Every_real_download_is_read_rightly_with_no_option()
    {
        string[][] rows = [.. File.ReadLines(TestFiles.Market("wild/EXPECTED.tsv")).Skip(1).Select(line => line.Split('\t'))];
        Assert.NotEmpty(rows);
        foreach (string[] row in rows)
        {
            JsonArray all = Json("inspect", TestFiles.Market("wild/" + row[0]))["series"]!.AsArray();
            JsonNode series = (all.Count == 1 ? all[0] : all.Single(one => (string?)one!["name"] == row[1].Split('=')[^1]))!;
            Assert.Equal(row[2].StartsWith("returns", StringComparison.Ordinal) ? "returns" : "prices", (string?)series["kind"]);
            Assert.Equal(
                [row[3], row[4], row[5], row[8]],
                ((string[])["values", "firstDate", "lastDate", "missing"]).Select(field => $"{series[field]}"));

            // The table has fifteen digits.
            Assert.Equal(1, (double)series["firstValue"]! / double.Parse(row[6], CultureInfo.InvariantCulture), 1e-14);
            Assert.Equal(1, (double)series["lastValue"]! / double.Parse(row[7], CultureInfo.InvariantCulture), 1e-14);
        }
    }

    [Fact]
    public void A_file_that_cannot_be_fitted_is_still_shown()
    {
        string path =
            Folder.Write("odd.csv", "Tag;\u001b[31mA;B\n01.02.2024;10,5;7\n02.02.2024;;7\n05.02.2024;11,0;oops\n06.02.2024;11,0;8\n");
        Outcome outcome = Run("inspect", path).Succeeded();
        Assert.Matches(@"A +prices +3 +2024-02-01 +2024-02-06 +10\.5 +11 +1 +1 +1", outcome.Output);
        Assert.DoesNotContain('\u001b', outcome.Output);
        Assert.Contains("oops", outcome.Error);
    }

    [Fact]
    public void A_comma_after_spaced_thousands_is_the_decimal_mark() => Assert.Equal(
        1000.125,
        (double)Json("inspect", Folder.Write("fr.csv", "date;cours\n2024-01-02;1 000,125\n2024-01-03;1 001,250\n"))
            ["series"]![0]!["firstValue"]!);

    [Fact]
    public void Each_guess_can_be_overridden()
    {
        string path = Folder.Write("odd.txt", "title\nx|when|y\n1,500|01/02/2024|5\n2,250|01/03/2024|none\n3,125|01/04/2024|7\n");
        JsonNode series = Json(
            "inspect", path, "--separator", "|", "--decimal-mark", "comma", "--date-order", "day-first", "--header-line", "2", "--returns",
            "--date-column", "when", "--column", "x", "--missing", "none", "--encoding", "cp1252", "--to", "2024-03-01")["series"]![0]!;
        Assert.Equal(("returns", 1.5, "2024-03-01"), ((string?)series["kind"], (double)series["firstValue"]!, (string?)series["lastDate"]));
    }
}
