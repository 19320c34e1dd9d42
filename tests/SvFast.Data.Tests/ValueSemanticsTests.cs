using System.Collections;

namespace SvFast.Data.Tests;

public class ValueSemanticsTests
{
    [Fact]
    public void Options_compare_by_the_items_of_their_lists()
    {
        Assert.Single(new HashSet<BatchOptions> { new(), new(), new() { Levels = [0.01, 0.05] } });
        Assert.Single(new HashSet<ReadOptions> { new() { Missing = ["-66"] }, new() { Missing = ["-66"] } });
        Assert.True(new ReadOptions { Missing = ["-66"] } != new ReadOptions { Missing = ["-99"] });
    }

    [Fact]
    public void The_lists_of_a_loaded_fit_and_of_a_read_file_cannot_be_changed()
    {
        SvFit fit = FitFile.Load(TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/fit-v1.json"));
        var file = SeriesFile.Read(TestFiles.InRepository("samples/prices.csv"));
        ReturnSeries returns = file.Series[0].ToReturns();
        IEnumerable[] lists =
        [
            fit.Parameters, fit.Hyperparameters, fit.Volatility, fit.Warnings, file.Series, file.Notes, file.Warnings, returns.Dates,
            returns.Labels,
        ];
        Assert.All(lists, list => Assert.True(((IList)list).IsReadOnly));
    }
}
