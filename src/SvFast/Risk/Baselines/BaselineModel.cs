using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Risk.Baselines;

/// <summary>A baseline in a backtest. It sees only the returns that are forecast, and counts the model's missing days as missing.</summary>
internal sealed class BaselineModel(BacktestBaseline baseline, double[] returns, bool keepZeros, BacktestOptions options)
    : IWindowForecaster
{
    public double[] Returns { get; } = Array.ConvertAll(returns, y => ReturnRules.Prepare(y, keepZeros, removedMean: 0));

    public void Fit(Range[] windows, Action<WindowFit> onFit, CancellationToken cancellation) =>
        Workers.For(windows.Length, options.Fit.Threads, index => onFit(Fit(index, Returns[windows[index]])), cancellation);

    public string NotConverged(int count, int fits) => FormattableString.Invariant(
        $"{count} of the GARCH baseline's {fits} fits did not converge, which may flatter the model; use a longer window.");

    private WindowFit Fit(int index, double[] window)
    {
        if (baseline == BacktestBaseline.Historical)
        {
            return new(index, Converged: true, new HistoricalFilter(window, options.Expanding));
        }

        if (baseline == BacktestBaseline.Ewma)
        {
            return new(index, Converged: true, new GarchFilter(GarchEquation.Ewma, new StandardNormal(), new(window, centre: 0)));
        }

        var fit = GjrFit.Of(window);
        return new(index, fit.Converged, new GarchFilter(fit.Equation, fit.Errors, fit.Window));
    }
}
