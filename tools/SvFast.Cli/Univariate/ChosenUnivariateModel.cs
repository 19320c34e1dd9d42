using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;

namespace SvFast.Cli.Univariate;

/// <summary>A model of one series, as yet without the rows of its regressors.</summary>
internal sealed class ChosenUnivariateModel(SvModel model, SvFit? saved, ModelChoice choice, ParseResult parsed, Terminal terminal)
    : ChosenModel
{
    // Read once, and only by a command that filters or simulates: reading may load the file of --errors, or warn of its absence.
    private readonly Lazy<SvParameters?> _given = new(() => choice.Common.ReadAt(parsed, model, terminal));

    public override string Description => model.ToString();

    public override string RemedyForUnderstatedLosses => Remedy.ForUnderstatedLosses(model);

    public override IReadOnlyList<string> SavedFitWarnings => saved?.Warnings ?? [];

    public SvModel Model => model;

    /// <summary>The parameters of <c>--at</c>, for a command that has them.</summary>
    public SvParameters GivenParameters => _given.Value!.Value;

    public string? FutureRegressorsPath => choice.FutureRegressorsPath(parsed);

    public override void CheckBacktestOptions(FilterChoice filter)
    {
        filter.Check(parsed, model);
        model.CheckBatchable();
    }

    public override void CheckFilterOptions(FilterChoice filter)
    {
        // This refuses a bad --errors.
        _ = _given.Value;
        filter.Check(parsed, model);
    }

    public override FilterKind? FilterKindFor(FilterOptions options) => options.For(model.Components).Kind;

    public override Analysis ReadInput(InputOptions input) =>
        new UnivariateAnalysis(this, input.ReadUnivariate(parsed, terminal), terminal);

    public override (FittedModel Fit, DataSummary Summary)? OpenSavedFit() => saved is null
        ? null
        : (new FittedUnivariateModel(saved, FutureRegressorsPath, terminal),
            new DataSummary(model, saved.Series) { FitPath = choice.FitPath(parsed) });

    public override StreamFilter CreateStreamFilter(FilterOptions options)
    {
        VolatilityFilter filter = saved?.CreateFilter(options)
            ?? WithRegressorRows(null).CreateFilter(RequireForStream(_given.Value, model.Demean)!.Value, options: options);
        return new UnivariateStreamFilter(filter, FutureRegressorsPath, terminal);
    }

    public override (string Name, double[] Values)[] Simulate(int length, long seed)
    {
        SimulatedSeries series = WithRegressorRows(null).Simulate(GivenParameters, length, seed);
        return [("return", series.Returns.ToArray()), ("h", series.LogVariance.ToArray())];
    }

    /// <inheritdoc cref="MeanOptions.WithRows"/>
    public SvModel WithRegressorRows(UnivariateInput? input) => choice.Common.Mean.WithRows(model, input, terminal);
}
