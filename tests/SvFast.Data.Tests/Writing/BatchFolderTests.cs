namespace SvFast.Data.Tests.Writing;

public class BatchFolderTests
{
    private static readonly string Frozen = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/batch-v1");

    [Fact]
    public void The_frozen_sample_of_version_1_opens_whole_and_gives_its_summary_again()
    {
        using ScratchFolder copy = new();
        foreach (string file in Directory.GetFiles(Frozen, "*.json", SearchOption.AllDirectories))
        {
            string target = copy[Path.GetRelativePath(Frozen, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }

        var folder = BatchFolder.Open(copy.Root);
        Assert.Empty(folder.Missing);
        Assert.Equal([("A", true), ("flat", false)], folder.Rows.Select(row => (row.Series, row.IsOk)));
        Assert.Equal(folder.Rows[0].Values["phi_mean"], folder.LoadFit("A")["phi"].Mean);
        Assert.Throws<ArgumentException>(() => folder.LoadFit("flat"));
        folder.SaveSummary();
        Assert.Equal(File.ReadAllText(Path.Combine(Frozen, "summary.csv")), File.ReadAllText(copy["summary.csv"]));

        copy.Write("batch.json", File.ReadAllText(copy["batch.json"]).Replace("\"version\": 1", "\"version\": 2"));
        Assert.Contains("upgrade", Assert.Throws<DataFileException>(() => BatchFolder.Open(copy.Root)).Message);
    }
}
