using SvFast.Cli.Options;
using SvFast.Cli.Output;

namespace SvFast.Cli.Analyses;

/// <summary>
/// The model that a command line names, or that of its saved fit. A command runs the same steps on one series and on several: this class,
/// <see cref="Analysis"/>, <see cref="FittedModel"/> and <see cref="StreamFilter"/> hold what differs, with a subclass for each kind.
/// </summary>
internal abstract class ChosenModel
{
    /// <summary>The model's name with its settings.</summary>
    public abstract string Description { get; }

    /// <summary>What to try if this model understates its losses; empty if there is nothing better.</summary>
    public abstract string RemedyForUnderstatedLosses { get; }

    /// <summary>The warnings of the saved fit; none without one.</summary>
    public abstract IReadOnlyList<string> SavedFitWarnings { get; }

    /// <summary>Refuses the options that this model cannot be fitted with.</summary>
    public virtual void CheckFitOptions()
    {
    }

    /// <summary>Refuses the options that this model cannot be backtested with.</summary>
    public abstract void CheckBacktestOptions(FilterChoice filter);

    /// <summary>Refuses the options that this model's forecast would ignore.</summary>
    public virtual void CheckForecastOptions(FilterChoice filter)
    {
    }

    /// <summary>Refuses the options that this model's filter cannot run with, as far as that shows before the file is read.</summary>
    public virtual void CheckFilterOptions(FilterChoice filter)
    {
    }

    /// <summary>Reads the returns and, for several series, the portfolio's weights.</summary>
    public abstract Analysis ReadInput(InputOptions input);

    /// <summary>The fit of <c>--fit</c>, if that was given, and a summary of the returns that it holds.</summary>
    public abstract (FittedModel Fit, DataSummary Summary)? OpenSavedFit();

    /// <summary>A filter that continues the saved fit, or else starts at the parameters of <c>--at</c>.</summary>
    public abstract StreamFilter CreateStreamFilter(FilterOptions options);

    /// <summary>Simulates at the parameters of <c>--at</c>, and returns the columns to print.</summary>
    public abstract (string Name, double[] Values)[] Simulate(int length, long seed);

    /// <summary>The parameters of <c>--at</c> for a stream without a saved fit, which has no past returns.</summary>
    protected static T RequireForStream<T>(T? parameters, bool demean) =>
        parameters is null ? throw new UsageException("Give --fit with a saved fit, or --at with parameters.")
        : demean ? throw new UsageException("--demean needs a series to take the mean of; fit with it, and give --fit.")
        : parameters;
}
