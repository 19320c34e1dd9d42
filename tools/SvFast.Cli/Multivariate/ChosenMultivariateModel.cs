using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;

namespace SvFast.Cli.Multivariate;

/// <summary>A model of several series.</summary>
internal sealed class ChosenMultivariateModel(
    MultivariateModel model, MultivariateFit? saved, ModelChoice choice, ParseResult parsed, Terminal terminal) : ChosenModel
{
    public override string Description => model.ToString();

    public override string RemedyForUnderstatedLosses => Remedy.ForUnderstatedLosses(model);

    public override IReadOnlyList<string> SavedFitWarnings => saved?.Warnings ?? [];

    public MultivariateModel Model => model;

    private bool HasGivenParameters => parsed.Has(choice.Common.At);

    public override void CheckFitOptions()
    {
        if (HasGivenParameters)
        {
            throw new UsageException($"--at leaves {model.Name} nothing to fit; drop it.");
        }
    }

    public override void CheckBacktestOptions(FilterChoice filter)
    {
        if (HasGivenParameters)
        {
            throw new UsageException($"A backtest of {model.Name} fits its parameters; drop --at.");
        }
    }

    public override void CheckForecastOptions(FilterChoice filter)
    {
        // A forecast from a fit starts at the fit's own draws of the last state, so it runs no filter.
        Option[] unused = [.. choice.FutureRegressors!.All, filter.Draws!, .. HasGivenParameters ? [] : filter.OfAlgorithm];
        if (Array.Find(unused, parsed.Has) is { } option)
        {
            throw new UsageException($"{option.Name} has no part in this forecast of {model.Name}; drop it.");
        }
    }

    public override Analysis ReadInput(InputOptions input)
    {
        MultivariateInput read = input.ReadMultivariate(parsed, terminal);
        return new MultivariateAnalysis(this, read, ReadPortfolios(read.Returns.Names), terminal);
    }

    public override (FittedModel Fit, DataSummary Summary)? OpenSavedFit() => saved is null
        ? null
        : (new FittedMultivariateModel(saved, ReadPortfolios(saved.Returns.Names), terminal),
            new DataSummary(model, saved.Returns.Names, saved.Series) { FitPath = choice.FitPath(parsed) });

    public override StreamFilter CreateStreamFilter(FilterOptions options)
    {
        if (Array.Find(choice.FutureRegressors!.All, parsed.Has) is { } option)
        {
            throw new UsageException($"{model.Name} has no regressors; drop {option.Name}.");
        }

        MultivariateFilter filter =
            saved?.CreateFilter(options) ?? model.CreateFilter(RequireForStream(ReadGivenParameters(), model.Demean), options: options);
        double? periodsPerYear = saved?.Returns.PeriodsPerYear;
        ChosenPortfolio[] portfolios = ReadPortfolios(filter.Parameters.SeriesNames);
        Array.ForEach(portfolios, one => one.Position?.CheckUnits(filter.GetVolatility(one.Weights), isFromPrices: false));
        return new MultivariateStreamFilter(filter, options, portfolios, periodsPerYear, terminal);
    }

    public override (string Name, double[] Values)[] Simulate(int length, long seed)
    {
        ReturnMatrix returns = model.Simulate(ReadGivenParameters()!, length, seed).Returns;
        return [.. returns.Names.Select((name, i) => (name, returns.Column(i)))];
    }

    /// <inheritdoc cref="MultivariateOptions.ReadAt"/>
    public MultivariateParameters? ReadGivenParameters(IReadOnlyList<string>? series = null) =>
        choice.Multivariate.ReadAt(parsed, model, series);

    private ChosenPortfolio[] ReadPortfolios(IReadOnlyList<string> series) => choice.Multivariate.ReadPortfolios(parsed, series, terminal);
}
