using SvFast.Data;
using SvFast.Models;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Univariate;

/// <summary>A model of one series, with that series.</summary>
internal sealed class SeriesAnalysis(Input input, SvModel model) : Analysis
{
    private readonly PreparedSeries _series = input.Returns.Count == 1
        ? model.Prepare(input.Returns.Values, input.Measures?.Values).WithDates(input.Dates, null)
        : throw new SeriesException(
            $"{model.Name} is for one series, and there are {input.Returns.Count}; pick one, fit a batch, or use a model such as factor.");

    protected override IReadOnlyList<string> Warnings => DateWarnings.Of(model, input.Returns.Values, input.Dates);

    public static Result Simulate(OptionReader options)
    {
        SvModel model = ModelOptions.ReadUnivariate(options, input: null);
        (SvParameters at, int length, long seed) = (ReadParameters(options, model), options.ReadLength(), options.ReadSeed());
        options.Finish();
        SimulatedSeries series = model.Simulate(at, length, seed);
        string[] names = ["return", "h", .. series.Measures.IsEmpty ? [] : (string[])["measure"]];
        double[] Row(int day) =>
            [series.Returns[day], series.LogVariance[day], .. series.Measures.IsEmpty ? [] : series.Measures.Slice(day, 1)];
        return Outcome.OfSimulation(new(names, [.. Enumerable.Range(0, length).SelectMany(Row)]));
    }

    public override Fitted Fit(OptionReader options, Job job)
    {
        FitOptions run = options.ReadFit();
        options.Finish();
        return Fit(run, job, job.Cancellation);
    }

    public SeriesFit Fit(FitOptions run, IProgress<FitProgress>? progress, CancellationToken cancellation) =>
        new(model.FitSeries(_series, run, progress, cancellation), Warnings);

    public override LiveFilter CreateFilter(OptionReader options)
    {
        (SvParameters at, FilterOptions filter) = (ReadParameters(options, model), options.ReadFilter());
        options.Finish();
        return new SeriesLiveFilter(model.FilterSeries(_series, at, filter));
    }

    protected override Backtest Backtest(BacktestOptions design, OptionReader options, Job job)
    {
        options.Finish();
        return model.BacktestSeries(_series, design, job, job.Cancellation);
    }

    private static SvParameters ReadParameters(OptionReader options, SvModel model) => model.Specification.Observation.IsNonparametric
        ? throw new FormatException($"{model.Name} estimates its errors, which at cannot give; start from a fit, or use another model.")
        : model.ToParameters(ModelOptions.ReadValues(options));
}
