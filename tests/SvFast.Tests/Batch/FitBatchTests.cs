using System.Collections.Concurrent;
using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Batch;

public class FitBatchTests
{
    [Fact]
    public void A_hundred_series_get_the_same_bits_alone_shuffled_and_on_any_threads()
    {
        SvModel model = SvModel.Asv with { Priors = Priors.Omori };
        FitOptions options = new() { TargetEss = 100, MaxDraws = 600, Warmup = 45 };
        BatchSeries[] series = [.. Enumerable.Range(0, 100).Select(
            i => new BatchSeries($"s{i}", Simulated(30 + (i * 37 % 90), i).With(3, double.NaN).With(20, i % 7 == 0 ? -30 : 1)))];
        Dictionary<string, SvFit> first = Run(model, series, options with { Threads = 1 });
        Dictionary<string, SvFit> shuffled = Run(model, series.OrderBy(one => one.Returns.Span[0]), options with { Threads = 2 });
        Assert.True(first.Values.DistinctBy(fit => fit.Draws.PerChain).Count() > 5, "The series should stop at different times.");
        foreach (BatchSeries one in series)
        {
            AssertSame(first[one.Name], shuffled[one.Name]);
            AssertSame(first[one.Name], model.Fit(one.Returns.Span, options));
        }
    }

    [Theory]
    [InlineData(Sampler.SingleMove, Correction.Exact, 3)]
    [InlineData(Sampler.Mixture, Correction.Reweight, 5)]
    [InlineData(Sampler.Mixture, Correction.Exact, 1)]
    [InlineData(Sampler.Mixture, Correction.Exact, 20)]
    public void Every_sampler_survives_the_moves_between_vectors(Sampler sampler, Correction correction, int chains)
    {
        FitOptions options =
            new() { Sampler = sampler, Correction = correction, Chains = chains, TargetEss = 60, MaxDraws = 900, Warmup = 30, Thin = 2 };
        BatchSeries[] series =
            [.. Enumerable.Range(0, 11).Select(i => new BatchSeries($"s{i}", Simulated(20 + (5 * i), i).With(i, double.NaN)))];
        Dictionary<string, SvFit> fits = Run(SvModel.Asv, series, options);
        Assert.All(series, one => AssertSame(SvModel.Asv.Fit(one.Returns.Span, options), fits[one.Name]));
    }

    [Fact]
    public void Series_that_need_the_finer_table_get_it_among_others_that_do_not()
    {
        SvModel model = SvModel.Asv.Fix("rho", -0.97);
        FitOptions options = new() { Draws = 20, Chains = 4, Threads = 1 };
        int[] lengths = [2000, 30, 40, 1900, 50];
        BatchSeries[] series = [.. lengths.Select(n => new BatchSeries($"{n}", Simulated(n, at: Typical with { Rho = -0.97 })))];
        Dictionary<string, SvFit> fits = Run(model, series, options);
        Assert.Equal(2, fits.Values.Count(fit => fit.Diagnostics.Mixture == MixtureTable.Refitted16));
        Assert.All(series, one => AssertSame(model.Fit(one.Returns.Span, options), fits[one.Name]));
    }

    [Fact]
    public void A_bad_series_fails_alone()
    {
        ConcurrentDictionary<int, BatchResult> results = [];
        BatchSeries[] series =
            [new("flat", new double[500]), new("good", Simulated(50)), new("infinite", Simulated(50).With(4, double.PositiveInfinity))];
        SvModel.Sv.FitBatch(series, result => results[result.Index] = result, new() { Draws = 10 });
        Assert.Contains("constant", results[0].Error);
        Assert.Equal(("good", null, 50), (results[1].Name, results[1].Error, results[1].Fit!.Returns.Length));
        Assert.StartsWith("Day 5", results[2].Error);
    }

    [Fact]
    public void A_warm_start_reaches_the_same_posterior_with_a_shorter_warm_up()
    {
        double[] returns = Simulated(801);
        SvFit yesterday = SvModel.Asv.Fit(returns.AsSpan(0, 800));
        SvFit cold = SvModel.Asv.Fit(returns);
        Dictionary<string, SvFit> fits = Run(SvModel.Asv, [new("warm", returns) { WarmStart = yesterday }, new("cold", returns)], new());
        AssertSame(cold, fits["cold"]);
        Assert.Equal((60, true), (fits["warm"].Diagnostics.Warmup, fits["warm"].Diagnostics.Converged));
        Assert.All(cold.Parameters, p => Assert.Equal(p.Mean, fits["warm"][p.Name].Mean, 4 * Math.Sqrt(2) * p.Mcse!.Value));
    }

    [Fact]
    public void An_endless_sequence_is_read_only_a_little_ahead_and_a_failure_or_cancellation_stops_every_thread()
    {
        int read = 0, done = 0;
        IEnumerable<BatchSeries> Endless() => Enumerable.Range(0, int.MaxValue).Select(_ => new BatchSeries($"{read++}", Simulated(30)));
        FitOptions options = new() { Draws = 10, Warmup = 10, Threads = 2 };
        Assert.Throws<TimeoutException>(() => SvModel.Sv.FitBatch(Endless(), _ => throw new TimeoutException(), options));
        Assert.InRange(read, 1, 100);

        using CancellationTokenSource source = new();
        Action<BatchResult> cancelAtTen = _ => (Interlocked.Increment(ref done) == 10 ? source : null)?.Cancel();
        Assert.Throws<OperationCanceledException>(() => SvModel.Sv.FitBatch(Endless(), cancelAtTen, options, source.Token));
    }

    private static Dictionary<string, SvFit> Run(SvModel model, IEnumerable<BatchSeries> series, FitOptions options)
    {
        ConcurrentDictionary<string, SvFit> fits = [];
        model.FitBatch(series, result => Assert.True(fits.TryAdd(result.Name, result.Fit!)), options);
        return new(fits);
    }

    private static void AssertSame(SvFit expected, SvFit actual)
    {
        Assert.Equal(expected.Draws["sigma"], actual.Draws["sigma"]);
        Assert.Equal(expected.Parameters, actual.Parameters);
        Assert.Equal(expected.Volatility, actual.Volatility);
        Assert.Equal(expected.Diagnostics, actual.Diagnostics);
    }
}
