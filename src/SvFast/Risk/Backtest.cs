using SvFast.Parameters;
using SvFast.Risk;

namespace SvFast;

/// <summary>One-day forecasts made without hindsight, and tests of them. The tests leave out missing days.</summary>
public sealed class Backtest
{
    internal Backtest(BacktestDay[] days, int fits, IReadOnlyList<string> warnings)
    {
        BacktestDay[] observed = Array.FindAll(days, day => day.Pit is not null);
        double[] pits = Array.ConvertAll(observed, day => day.Pit!.Value);
        Days = days.AsReadOnly();
        Fits = fits;
        Warnings = warnings.ToValueList();
        LogScore = ScoringRules.LogDensities(days)?.Average();
        Levels = [.. days[0].Risk.Select((_, level) => LevelTests.Of(observed, level))];
        Uniformity = PitTests.Uniformity(pits);
        Independence = PitTests.Independence(pits);
        SizeIndependence = PitTests.SizeIndependence(pits);
    }

    /// <summary>A forecast and its outcome for each day after the first window, oldest first.</summary>
    public IReadOnlyList<BacktestDay> Days { get; }

    /// <summary>The number of fits made.</summary>
    public int Fits { get; }

    /// <summary>Whose losses were forecast and tested.</summary>
    public PositionSide Side => Days[0].Side;

    /// <summary>The mean log density of the returns tested. Higher is better. It is null for forecasts without a density.</summary>
    public double? LogScore { get; }

    /// <summary>The model beside each baseline of <see cref="BacktestOptions.Against"/>.</summary>
    public IReadOnlyList<BaselineComparison> Baselines { get; private set; } = [];

    /// <summary>The tests of the value at risk and the expected shortfall at each level.</summary>
    public IReadOnlyList<LevelTests> Levels { get; }

    /// <summary>The Kolmogorov-Smirnov test that the probability integral transforms are uniform.</summary>
    public HypothesisTest Uniformity { get; }

    /// <summary>The Ljung-Box test, over ten lags, that the transforms are uncorrelated.</summary>
    public HypothesisTest Independence { get; }

    /// <summary>The same test on their distance from one half, which shows volatility that the model has missed.</summary>
    public HypothesisTest SizeIndependence { get; }

    /// <summary>Reasons to doubt the data or the fits, in plain words.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Sets <see cref="Baselines"/>, before the backtest is handed out.</summary>
    internal void CompareWith(IEnumerable<(BacktestBaseline Baseline, Backtest Result)> baselines) =>
        Baselines = [.. baselines.Select(one => new BaselineComparison(this, one.Baseline, one.Result))];
}

/// <summary>The forecast for one day, and what happened.</summary>
public sealed record BacktestDay
{
    internal BacktestDay()
    {
    }

    /// <summary>The index of the last return that the forecast used.</summary>
    public int Origin => Target - 1;

    /// <summary>The index of the return that was forecast.</summary>
    public int Target { get; internal init; }

    /// <summary>That return; null if it was NaN.</summary>
    public double? Return { get; internal init; }

    /// <summary>Its forecast standard deviation.</summary>
    public double Volatility { get; internal init; }

    /// <summary>Its forecast risk at each level.</summary>
    public IReadOnlyList<RiskMeasure> Risk { get; internal init => field = value.ToValueList(); } = [];

    /// <summary>Its probability integral transform; null if the day counts as missing.</summary>
    public double? Pit { get; internal init; }

    /// <summary>The log of its forecast density; null if the day counts as missing, or the forecast has no density.</summary>
    public double? LogDensity { get; internal init; }

    internal PositionSide Side { get; init; }

    /// <summary>What the position lost; null if the day counts as missing.</summary>
    internal double? Loss => Pit is null ? null : -RiskMeasure.Sign(Side) * Return;

    /// <summary>Forecasts a day, and only then shows the filter its return.</summary>
    internal static BacktestDay Take(IBacktestFilter filter, int day, double value, IEnumerable<double> levels, PositionSide side)
    {
        double volatility = filter.Volatility;
        IReadOnlyList<RiskMeasure> risk = [.. levels.Select(level => filter.GetRisk(level, side))];
        DayScore? score = filter.Update(day, value);
        return new()
        {
            Target = day,
            Side = side,
            Volatility = volatility,
            Risk = risk,
            Return = double.IsNaN(value) ? null : value,
            Pit = score?.Pit,
            LogDensity = score?.LogDensity,
        };
    }

    internal bool IsBreach(int level) => Loss > Risk[level].ValueAtRisk;
}

/// <summary>The outcome of a statistical test.</summary>
/// <param name="Statistic">The test statistic.</param>
/// <param name="PValue">The probability of one as extreme, were the forecasts right.</param>
public readonly record struct HypothesisTest(double Statistic, double PValue);
