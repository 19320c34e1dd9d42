namespace SvFast.Data.Tests.Writing;

public class BatchFolderTests
{
    private static readonly string Samples = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved");

    [Fact]
    public void The_frozen_sample_of_version_1_opens_whole_and_gives_its_summary_again()
    {
        using ScratchFolder copy = CopyOf("batch-v1");
        var folder = BatchFolder.Open(copy.Root);
        Assert.Empty(folder.Missing);
        Assert.Equal([("A", true), ("flat", false)], folder.Rows.Select(row => (row.Series, row.IsOk)));
        Assert.Equal(folder.Rows[0].Values["phi_mean"], folder.LoadFit("A")["phi"].Mean);
        Assert.Throws<ArgumentException>(() => folder.LoadFit("flat"));
        AssertGivesSummary(folder, copy, "batch-v1");

        copy.Write("batch.json", File.ReadAllText(copy["batch.json"]).Replace("\"version\": 1", "\"version\": 100"));
        Assert.Contains("upgrade", Assert.Throws<DataFileException>(() => BatchFolder.Open(copy.Root)).Message);
    }

    [Fact]
    public void So_does_that_of_version_2_with_its_measure()
    {
        using ScratchFolder copy = CopyOf("batch-v2");
        var folder = BatchFolder.Open(copy.Root);
        Assert.Equal(Sampler.Guided, Assert.Single(folder.Rows).Sampler);
        Assert.Equal((MeasureKind.Custom, 20), (folder.Model.Measure, folder.LoadFit("return").Measures.Length));
        AssertGivesSummary(folder, copy, "batch-v2");
    }

    [Fact]
    public void So_does_that_of_version_3_with_its_variance_regressors_dates_and_filter()
    {
        using ScratchFolder copy = CopyOf("batch-v3");
        var folder = BatchFolder.Open(copy.Root);
        using var book = RiskBook.Open(copy.Root);
        Assert.Equal((1, new DateTime(2024, 1, 20)), (folder.Model.VarianceRegressors.Count, book["A"].LastDate));
        Assert.Equal(folder.LoadFit("A").CreateFilter().GetRisk(0.01), book["A"].GetRisk(0.01));
        AssertGivesSummary(folder, copy, "batch-v3");
    }

    [Fact]
    public void A_folder_that_version_1_began_is_finished()
    {
        using ScratchFolder copy = CopyOf("batch-v1");
        SvFit fit = BatchFolder.Open(copy.Root).LoadFit("A");
        string table = "A,flat\n" + string.Concat(fit.Returns.ToArray().Select(y => FormattableString.Invariant($"{y},0\n")));
        var panel = SeriesPanel.From(Reading.Inputs.Read(table, new() { Kind = SeriesKind.Returns }));
        File.Delete(copy["rows/A.json"]);
        Assert.Single(BatchFolder.Open(copy.Root).Missing);

        var folder = BatchFolder.Run(copy.Root, SvModel.Asv, panel, new() { Fit = fit.Options });
        Assert.Equal([("A", true), ("flat", false)], folder.Rows.Select(row => (row.Series, row.IsOk)));
        Assert.Equal(File.ReadAllText(Path.Combine(Samples, "batch-v1/rows/flat.json")), File.ReadAllText(copy["rows/flat.json"]));
    }

    private static void AssertGivesSummary(BatchFolder folder, ScratchFolder copy, string sample)
    {
        folder.SaveSummary();
        Assert.Equal(File.ReadAllText(Path.Combine(Samples, sample, "summary.csv")), File.ReadAllText(copy["summary.csv"]));
    }

    private static ScratchFolder CopyOf(string sample)
    {
        ScratchFolder copy = new();
        string frozen = Path.Combine(Samples, sample);
        foreach (string file in Directory.GetFiles(frozen, "*.json", SearchOption.AllDirectories))
        {
            string target = copy[Path.GetRelativePath(frozen, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }

        return copy;
    }
}
