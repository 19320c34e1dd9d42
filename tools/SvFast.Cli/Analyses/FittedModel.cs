using System.Text.Json;
using SvFast.Cli.Output;
using SvFast.Cli.Reports;

namespace SvFast.Cli.Analyses;

/// <summary>A fit of one series or of several, just made or loaded from a file.</summary>
internal abstract class FittedModel
{
    /// <summary>The model's name with its settings.</summary>
    public abstract string ModelDescription { get; }

    /// <summary>A line of text on how many returns were used, missing and zero.</summary>
    public abstract string ReturnCounts { get; }

    /// <summary>The parameters' posterior summaries, as text for the terminal.</summary>
    public abstract string ParameterTable { get; }

    /// <summary>A line of text on how the data suggest changing the model, if they do.</summary>
    public virtual string? Advice => null;

    public abstract FitOptions Options { get; }

    public abstract PosteriorDraws Draws { get; }

    public abstract FitDiagnostics Diagnostics { get; }

    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>The predictive scores that are printed with the fit; null if it prints none.</summary>
    public virtual PredictiveScores? ScorePredictions() => null;

    public abstract ForecastResult Forecast(FilterOptions filterOptions, ForecastOptions options);

    /// <summary>Writes the model, the parameters' summaries and the diagnostics as members of a JSON object.</summary>
    public abstract void WriteSummary(Utf8JsonWriter json);

    public abstract void Save(string path);

    /// <summary>Writes the CSV files of <see cref="Analysis.FitTableNames"/>.</summary>
    public abstract void SaveTables(OutputFolder folder, Input input);

    public abstract Page CreateReport(Input input);

    /// <summary>Runs a fit under a progress bar, and prints its warnings.</summary>
    protected static T RunWithProgress<T>(string modelName, Terminal terminal, Func<IProgress<FitProgress>, T> run)
        where T : FittedModel
    {
        T fit = ProgressBar.Over(terminal, $"Fitting {modelName}", run);
        terminal.Warn(fit.Warnings);
        return fit;
    }
}
