using SvFast.Risk;

namespace SvFast;

/// <summary>A common way to forecast risk, against which a backtest can score the model.</summary>
public enum BacktestBaseline
{
    /// <summary>GJR-GARCH(1, 1) with a constant mean and Hansen's skewed t errors, fitted by maximum likelihood.</summary>
    Gjr,

    /// <summary>RiskMetrics: normal returns of mean zero, whose variance is a moving average of squares with a decay of 0.94.</summary>
    Ewma,

    /// <summary>Historical simulation: the returns of the window, which moves on daily, are equally likely. It has no density.</summary>
    Historical,
}

/// <summary>A baseline's forecasts of the days of a backtest, and Diebold and Mariano's (1995) tests of the model against them.</summary>
/// <remarks>
/// Each statistic is a z score that is positive if the model did better, and each p-value is two-sided. A test is null if either score
/// is, if fewer than 30 days were tested or, for a level, if fewer than five days are expected on either side of the value at risk.
/// </remarks>
public sealed class BaselineComparison
{
    // Without breaches the lower value at risk wins every day, and the test would call that certain.
    internal const int LeastExpectedBreaches = 5;

    internal BaselineComparison(Backtest model, BacktestBaseline baseline, Backtest result)
    {
        Baseline = baseline;
        Result = result;
        LogScoreTest = DieboldMariano.Test(ScoringRules.LogDensities(model.Days), ScoringRules.LogDensities(result.Days));
        QuantileLossTests = TestEachLevel(ScoringRules.QuantileLosses);
        JointLossTests = TestEachLevel(ScoringRules.JointLosses);

        IReadOnlyList<HypothesisTest?> TestEachLevel(Func<IEnumerable<BacktestDay>, int, double[]?> losses) =>
        [
            .. model.Levels.Select((tests, level) => Math.Min(tests.Level, 1 - tests.Level) * tests.Observations < LeastExpectedBreaches
                ? null
                : DieboldMariano.Test(losses(result.Days, level), losses(model.Days, level))),
        ];
    }

    /// <summary>Which baseline this is.</summary>
    public BacktestBaseline Baseline { get; }

    /// <summary>The baseline's own forecasts, scores and tests.</summary>
    public Backtest Result { get; }

    /// <summary>The test of the log scores.</summary>
    public HypothesisTest? LogScoreTest { get; }

    /// <summary>The test of the quantile losses at each level.</summary>
    public IReadOnlyList<HypothesisTest?> QuantileLossTests { get; }

    /// <summary>The test of the joint losses at each level.</summary>
    public IReadOnlyList<HypothesisTest?> JointLossTests { get; }
}
