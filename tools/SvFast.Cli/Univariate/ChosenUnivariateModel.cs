using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;

namespace SvFast.Cli.Univariate;

/// <summary>A model of one series, as yet without the rows of its regressors.</summary>
internal sealed class ChosenUnivariateModel(SvModel named, SvFit? saved, ModelChoice choice, ParseResult parsed, Terminal terminal)
    : ChosenModel
{
    // Read once, and only by a command that filters or simulates: reading may load the file of --errors, or warn of its absence.
    private readonly Lazy<SvParameters?> _given = new(() => choice.Common.ReadAt(parsed, named, terminal));

    public override string Description => Model.ToString();

    public override string RemedyForUnderstatedLosses => Remedy.ForUnderstatedLosses(Model);

    public override IReadOnlyList<string> SavedFitWarnings => saved?.Warnings ?? [];

    /// <summary>Reading the input can take away a measure that was not asked for.</summary>
    public SvModel Model { get; private set; } = named;

    /// <summary>The parameters of <c>--at</c>, for a command that has them.</summary>
    public SvParameters GivenParameters => _given.Value!.Value;

    public FutureRegressors FutureRegressors => choice.ReadFutureRegressors(parsed);

    public override void CheckBacktestOptions(FilterChoice filter)
    {
        filter.Check(parsed, Model);
        Model.CheckBatchable();
    }

    public override void CheckFilterOptions(FilterChoice filter)
    {
        // This refuses a bad --errors.
        _ = _given.Value;
        filter.Check(parsed, Model);
    }

    public override Analysis ReadInput(InputOptions input)
    {
        MeasureOption measure = choice.Common.Measure;
        UnivariateInput series = input.ReadUnivariate(parsed, measure.Source(parsed, Model), terminal);
        Model = measure.Settle(parsed, Model, series, terminal);
        return new UnivariateAnalysis(this, series, terminal);
    }

    public override (FittedModel Fit, DataSummary Summary)? OpenSavedFit() => saved is null
        ? null
        : (new FittedUnivariateModel(saved, FutureRegressors, terminal),
            new DataSummary(Model, saved.Series) { FitPath = choice.FitPath(parsed) });

    public override StreamFilter CreateStreamFilter(FilterOptions options)
    {
        VolatilityFilter filter = saved?.CreateFilter(options)
            ?? WithRegressorRows(null).CreateFilter(RequireForStream(_given.Value, Model.Demean)!.Value, options: options);
        terminal.Warn(filter.Warnings);
        return new UnivariateStreamFilter(filter, FutureRegressors, terminal);
    }

    public override (string Name, double[] Values)[] Simulate(int length, long seed)
    {
        SimulatedSeries series = WithRegressorRows(null).Simulate(GivenParameters, length, seed);
        (string, double[])[] columns = [("return", series.Returns.ToArray()), ("h", series.LogVariance.ToArray())];
        return series.Measures.IsEmpty ? columns : [.. columns, ("measure", series.Measures.ToArray())];
    }

    /// <inheritdoc cref="RegressionOptions.WithRows(SvModel, UnivariateInput, Terminal)"/>
    public SvModel WithRegressorRows(UnivariateInput? input) => choice.Common.Regression.WithRows(Model, input, terminal);
}
