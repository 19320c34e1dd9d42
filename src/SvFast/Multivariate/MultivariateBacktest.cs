using SvFast.Models;
using SvFast.Risk;

namespace SvFast.Multivariate;

/// <summary>A multivariate model of a portfolio in a backtest. Its windows are fitted one after another, each on all the threads.</summary>
internal sealed class MultivariateBacktest(MultivariateModel model, ReturnMatrix returns, double[] weights, BacktestOptions options)
    : IBacktestModel
{
    private readonly FilterOptions _filterOptions = PanelFilter.Resolve(model.StructureFor([.. returns.Names]), options.Filter);
    private int _collapses;

    public double[] Returns { get; } = returns.Portfolio(weights);

    public bool KeepZeros => model.KeepZeros;

    public IEnumerable<string> Warnings() => new PreparedMatrix(model, returns).Warnings();

    public IEnumerable<string> FilterWarnings() => _collapses == 0
        ? []
        : [PanelFilter.CollapseWarning(FormattableString.Invariant($"{_collapses} of the days"), model.StructureFor([.. returns.Names]))];

    public void CheckFittable(Range window)
    {
        ReturnMatrix days = Slice(window);

        // Planning refuses a window that is too short for the model.
        model.StructureFor([.. days.Names]).Plan(options.Fit, days.Days);
        new PreparedMatrix(model, days).CheckFittable();
    }

    public void Fit(Range[] windows, Action<WindowFit> onFit, CancellationToken cancellation)
    {
        foreach ((int index, Range window) in windows.Index())
        {
            MultivariateFit fit = model.Fit(Slice(window), options.Fit, cancellationToken: cancellation);
            Filter filter = new(fit.CreateFilter(_filterOptions), returns, weights);
            onFit(new(index, fit.Diagnostics.Converged, filter));
            _collapses += filter.Collapses;
        }
    }

    private ReturnMatrix Slice(Range window)
    {
        (int first, int length) = window.GetOffsetAndLength(returns.Days);
        return returns.Slice(first, length);
    }

    /// <summary>Forecasts the portfolio's return, and is updated on the returns of all the series.</summary>
    private sealed class Filter(MultivariateFilter filter, ReturnMatrix returns, double[] weights) : IBacktestFilter
    {
        /// <summary>The number of days on which the particles collapsed.</summary>
        public int Collapses { get; private set; }

        public double Volatility => filter.GetVolatility(weights);

        public RiskMeasure GetRisk(double level, PositionSide side) => filter.GetRisk(weights, level, side);

        public DayScore? Update(int day, double value)
        {
            DayScore? score = ReturnRules.IsMissing(value, filter.Model.KeepZeros) ? null : filter.Score(weights, value);
            filter.Update(returns[day]);
            Collapses += filter.HasCollapsed ? 1 : 0;
            return score;
        }
    }
}
