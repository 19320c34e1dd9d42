using SvFast.Cli.Output;

namespace SvFast.Cli.Analyses;

/// <summary>A model together with the returns that were read for it.</summary>
internal abstract class Analysis
{
    public abstract Input Input { get; }

    /// <summary>The tables that <see cref="FittedModel.SaveTables"/> will write. The folder is checked for them before the fit.</summary>
    public abstract string[] FitTableNames { get; }

    /// <summary>Counts the returns that the model uses and leaves out, and prints any warnings about them.</summary>
    public abstract DataSummary Summarise();

    /// <summary>Fits the model under a progress bar, and prints the fit's warnings.</summary>
    public abstract FittedModel Fit(FitOptions options);

    public abstract Backtest Backtest(BacktestOptions options, IProgress<double> progress);

    /// <summary>Refuses parameters of <c>--at</c> that do not suit the series that were read.</summary>
    public virtual void CheckGivenParameters()
    {
    }

    /// <summary>The filter that runs at the parameters of <c>--at</c>.</summary>
    public abstract FilterKind? FilterKindFor(FilterOptions options);

    /// <summary>The log likelihood at the parameters of <c>--at</c>.</summary>
    public abstract Estimate LogLikelihood(FilterOptions options);

    /// <summary>The forecast at the parameters of <c>--at</c>.</summary>
    public abstract ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options);
}
