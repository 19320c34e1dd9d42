using static SvFast.Testing.SampleReturns;

namespace SvFast.Data.Tests;

public sealed class RiskBookTests : IDisposable
{
    private const int Days = 60;

    private static readonly DateTime Friday = new(2024, 1, 5);
    private static readonly string Samples = TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved");

    private readonly ScratchFolder _folder = new();

    private BookOptions WithState => new() { StatePath = _folder["book.jsonl"] };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void All_series_at_once_get_what_each_fit_s_filter_gives_and_allocate_nothing(int threads)
    {
        BatchFolder batch = Batch("out", series: 70);
        using var book = RiskBook.Open(_folder["out"], WithState with { Threads = threads });
        VolatilityFilter[] filters = [.. book.Names.Select(name => batch.LoadFit(name).CreateFilter())];
        var results = new BookResult[filters.Length];
        for (int day = 3; day < 7; day++)
        {
            Tick[] ticks =
                [.. filters.Select((_, i) => i == 0 ? default : new Tick { Date = Friday.AddDays(day), Return = (i - 30.5) / 20 })];
            long before = GC.GetAllocatedBytesForCurrentThread();
            book.TakeAll(ticks, results);
            book.Save();

            // The thread pool may allocate as it grows.
            Assert.True(day == 3 || threads > 1 || GC.GetAllocatedBytesForCurrentThread() == before);
            Assert.All(results, (result, i) => Assert.Equal(i == 0 ? null : filters[i].Take(ticks[i]), result.Tick));
            Assert.All(results, (result, i) => Assert.Equal(filters[i].GetRisk(0.01), result.Risk));
        }

        book.TakeAll([.. filters.Select(_ => new Tick { Date = Friday.AddDays(3), Return = 1 })], results);
        Assert.Equal([0], results.Index().Where(one => one.Item.Error is null).Select(one => one.Index));
    }

    [Fact]
    public void A_series_that_one_batch_lacks_keeps_its_ticks_for_the_next()
    {
        Batch("both", series: 2);
        Batch("one", series: 1);
        using (var book = RiskBook.Open(_folder["both"], WithState))
        {
            book.Take("S1", new() { Date = Friday.AddDays(3), Return = -2 });
        }

        using (var book = RiskBook.Open(_folder["one"], WithState))
        {
            Assert.Contains("not in this batch", Assert.Throws<ArgumentException>(() => book["S1"]).Message);
        }

        using var again = RiskBook.Open(_folder["both"], WithState with { Filter = new() { ParameterDraws = 3 } });
        Assert.Equal((1, 0), (again["S1"].Count, again["S0"].Count));
    }

    [Fact]
    public void Prices_go_on_from_a_refit_of_returns_and_back_to_the_batch_before()
    {
        Batch("friday", series: 1);
        Batch("monday", series: 1, last: Friday.AddDays(3));
        using (var book = RiskBook.Open(_folder["friday"], WithState))
        {
            book.Take("S0", new() { Date = Friday.AddDays(3), Return = 1, Price = 100 });
            book.Take("S0", new() { Date = Friday.AddDays(4), Price = 97 });
        }

        using (var book = RiskBook.Open(_folder["monday"], WithState))
        {
            VolatilityFilter filter = BatchFolder.Open(_folder["monday"]).LoadFit("S0").CreateFilter();
            filter.Update(100 * Math.Log(0.97));
            Assert.Equal(filter.GetRisk(0.01), book["S0"].GetRisk(0.01));
        }

        using var earlier = RiskBook.Open(_folder["friday"], WithState);
        Assert.Equal(2, earlier["S0"].Count);
    }

    [Fact]
    public void No_restart_allows_a_second_undo()
    {
        Batch("out", series: 1);
        using (var book = RiskBook.Open(_folder["out"], WithState))
        {
            book.Take("S0", new() { Date = Friday.AddDays(3), Return = 1 });
            book.Take("S0", new() { Date = Friday.AddDays(4), Return = 100 });
            book.Undo("S0");
        }

        for (int restart = 0; restart < 2; restart++)
        {
            using var book = RiskBook.Open(_folder["out"], WithState);
            Assert.Equal((1, false), (book["S0"].Count, book["S0"].CanUndo));
        }
    }

    [Fact]
    public void The_frozen_state_opens_on_a_folder_of_version_1_and_a_changed_one_is_refused()
    {
        string batch = Path.Combine(Samples, "batch-v1");
        string frozen = File.ReadAllText(Path.Combine(Samples, "book-v1.jsonl"));
        _folder.Write("book.jsonl", frozen);
        using (var book = RiskBook.Open(batch, WithState))
        {
            VolatilityFilter filter = BatchFolder.Open(batch).LoadFit("A").CreateFilter();
            filter.Update(-1.5);
            filter.Update(double.NaN);
            Assert.Equal((filter.GetRisk(0.01), new DateTime(2024, 1, 9)), (book["A"].GetRisk(0.01), book["A"].LastDate));
            Assert.Contains("constant", book.Unavailable["flat"]);
        }

        foreach ((string from, string to, string words) in (ReadOnlySpan<(string, string, string)>)
            [("-1.5", "-1.6", "line 2"), ("\"version\":1", "\"version\":2", "upgrade"), ("svfast-book", "other", "not the state")])
        {
            string path = _folder.Write("book.jsonl", frozen.Replace(from, to));
            Assert.Contains(words, Assert.Throws<DataFileException>(() => RiskBook.Open(batch, WithState)).Message);
            Assert.Equal(frozen.Replace(from, to), File.ReadAllText(path));
        }
    }

    [Fact]
    public void A_saved_fit_starts_its_filter_from_its_end_state_to_the_bit()
    {
        SvFit fit = Batch("out", series: 1).LoadFit("S0");
        Assert.Contains("\"endState\"", File.ReadAllText(_folder["out/fits/S0.json"]));
        Assert.Equal(fit.Model.CreateFilter(fit.PosteriorMean, fit.Returns).Update(-1), fit.CreateFilter().Update(-1));
        Assert.Equal((Friday, 252), (fit.LastDate, fit.PeriodsPerYear));
    }

    private BatchFolder Batch(string name, int series, DateTime? last = null)
    {
        DateTime[] dates = Weekdays(last ?? Friday, Days);
        var panel = SeriesPanel.FromSeries(
            Enumerable.Range(0, series).Select(i => new BatchSeries($"S{i}", Simulated(Days, i + 1)) { Dates = dates }));
        return BatchFolder.Run(_folder[name], SvModel.Risk, panel, new() { Fit = new() { Draws = 4, Chains = 1 } });
    }
}
