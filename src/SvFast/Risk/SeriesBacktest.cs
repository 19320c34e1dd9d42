using SvFast.Fitting;
using SvFast.Models;

namespace SvFast.Risk;

/// <summary>A one-series model in a backtest. Its windows are fitted as a batch, so the threads work on different ones.</summary>
internal sealed class SeriesBacktest(SvModel model, PreparedSeries series, BacktestOptions options) : IBacktestModel
{
    public double[] Returns => series.Given;

    public bool KeepZeros => model.KeepZeros;

    public IEnumerable<string> Warnings() => FitWarnings.OfSeries(model, series);

    public void CheckFittable(Range window) =>
        (model with { VarianceRegressors = RegressorsOf(window) }).Prepare(Returns.AsSpan(window), MeasuresOf(window).Span).CheckFittable();

    public void Fit(Range[] windows, Action<WindowFit> onFit, CancellationToken cancellation)
    {
        model.FitBatch(windows.Select(ToSeries), OnResult, options.Fit, cancellation);

        BatchSeries ToSeries(Range window) =>
            new("window", Returns.AsMemory(window)) { Measures = MeasuresOf(window), VarianceRegressors = RegressorsOf(window) };

        void OnResult(BatchResult result)
        {
            SvFit fit = result.Fit ?? throw new ArgumentException(result.Error);
            onFit(new(result.Index, fit.Diagnostics.Converged, new Filter(fit.CreateFilter(options.Filter), series)));
        }
    }

    private ReadOnlyMemory<double> MeasuresOf(Range window) => MeasureRules.At(series.GivenMeasures, window);

    /// <summary>A fit reads only the rows of its own days, and its filter goes on through the rest.</summary>
    private VarianceRegressors RegressorsOf(Range window) => model.VarianceRegressors.From(window.Start.Value);

    /// <summary>A filter that finds each day's measure in the whole series.</summary>
    internal sealed class Filter(VolatilityFilter filter, PreparedSeries series) : IBacktestFilter
    {
        public double Volatility => filter.Volatility;

        public RiskMeasure GetRisk(double level, PositionSide side) => filter.GetRisk(level, side);

        public DayScore? Update(int day, double value) =>
            filter.UpdateWithMeasure(value, MeasureRules.At(series.GivenMeasures, day)) is { Pit: { } pit } step
                ? new(pit, step.LogLikelihood)
                : null;
    }
}
