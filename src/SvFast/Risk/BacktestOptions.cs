using SvFast.Models;
using SvFast.Parameters;

namespace SvFast;

/// <summary>How a backtest is run.</summary>
public sealed record BacktestOptions
{
    private static readonly ValueList<BacktestBaseline> NoBaselines = new([]);

    /// <summary>The days of each fit, or of the first if the window expands. The default is 1,000.</summary>
    public int Window
    {
        get;
        init => field = Guard.InRange(value, PreparedSeries.LeastToFit, ReturnRules.MaxLength, nameof(Window));
    } = 1000;

    /// <summary>The days between refits, through which the filter follows every return. The default is 25.</summary>
    public int RefitEvery { get; init => field = Guard.InRange(value, 1, ReturnRules.MaxLength, nameof(RefitEvery)); } = 25;

    /// <summary>Whether each fit uses all the days so far, rather than the last <see cref="Window"/>.</summary>
    public bool Expanding { get; init; }

    /// <summary>The tail probabilities to forecast and test; 0.01 and 0.05 by default.</summary>
    public IReadOnlyList<double> Levels { get; init => field = RiskMeasure.CheckLevels(value, nameof(Levels)); } = RiskMeasure.UsualLevels;

    /// <summary>Whose losses the risk measures describe; a long position's by default.</summary>
    public PositionSide Side { get; init => field = RiskMeasure.CheckSide(value, nameof(Side)); }

    /// <summary>The baselines to score beside the model, on the same days and windows; none by default.</summary>
    public IReadOnlyList<BacktestBaseline> Against { get; init => field = CheckBaselines(value, nameof(Against)); } = NoBaselines;

    /// <summary>The options of every fit. For one series its threads work on different windows; for several they share each fit.</summary>
    public FitOptions Fit { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>The options of the filter that each fit makes.</summary>
    public FilterOptions Filter { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    private static ValueList<BacktestBaseline> CheckBaselines(IReadOnlyList<BacktestBaseline> baselines, string argument)
    {
        ArgumentNullException.ThrowIfNull(baselines, argument);
        return baselines.Distinct().Count() == baselines.Count
            ? baselines.Select(baseline => Guard.Defined(baseline, argument)).ToValueList()
            : throw Guard.Argument(argument, $"A baseline is repeated; give each once.");
    }
}
