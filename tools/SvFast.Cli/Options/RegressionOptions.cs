using System.CommandLine;
using SvFast.Cli.Univariate;
using SvFast.Data;

namespace SvFast.Cli.Options;

/// <summary>The options that become a <see cref="MeanEquation"/> and <see cref="VarianceRegressors"/>.</summary>
internal sealed class RegressionOptions(Command command)
{
    private readonly Option<string> _mean =
        command.Option<string>("--mean", "FORM", "The mean equation: zero (default), constant, or ar1 to ar10 for a constant and lags.");

    private readonly Option<string> _regressors =
        command.Option<string>("--regressors", "FILE", "Add its columns to the mean, as x1, x2 and so on. Later rows serve forecasts.");

    private readonly Option<string> _prices = command.Option<string>(
        "--price-regressors", "NAMES", "Columns of --regressors that are prices, to be turned into log returns in percent: A,B or all.");

    private readonly Option<string> _variance = command.Option<string>(
        "--variance-regressors", "FILE", "Add its columns to each day's log variance, as v1, v2 and so on. Later rows serve forecasts.");

    private RegressorFile? _meanFile, _varianceFile;

    public Option[] All => [_mean, _regressors, _prices, _variance];

    /// <summary>The mean equation, as yet without its regressors' rows.</summary>
    public MeanEquation ReadMean(ParseResult parsed)
    {
        MeanEquation mean = parsed.Apply(MeanEquation.Zero, _mean, (_, text) => MeanEquation.Parse(text));
        _meanFile = parsed.GetValue(_regressors) is { } path ? RegressorFile.OfMean(path) : null;
        if (parsed.GetValue(_prices) is { } prices)
        {
            (_meanFile ?? throw new UsageException($"{_prices.Name} names columns of {_regressors.Name}; give that too."))
                .TakeAsPrices(prices);
        }

        return _meanFile is null ? mean : UsageException.ForOption(_regressors.Name, () => mean.WithRegressors([], _meanFile.Columns));
    }

    /// <summary>The variance regressors, as yet without their rows.</summary>
    public VarianceRegressors ReadVariance(ParseResult parsed)
    {
        _varianceFile = parsed.GetValue(_variance) is { } path ? RegressorFile.OfVariance(path) : null;
        return _varianceFile is null
            ? VarianceRegressors.None
            : UsageException.ForOption(_variance.Name, () => new VarianceRegressors([], _varianceFile.Columns));
    }

    /// <summary>The model with its regressors' rows: matched to a series' days or, without one, as the files have them.</summary>
    public SvModel WithRows(SvModel model, UnivariateInput? input, Terminal terminal) => model with
    {
        Mean = _meanFile is null
            ? model.Mean
            : model.Mean.WithRegressors(_meanFile.RowsFor(input, terminal), _meanFile.Columns) with { RegressorNames = _meanFile.Names },
        VarianceRegressors = _varianceFile is null
            ? model.VarianceRegressors
            : new(_varianceFile.RowsFor(input, terminal), _varianceFile.Columns) { Names = _varianceFile.Names },
    };

    /// <summary>The panel with the rows of any variance regressors.</summary>
    public SeriesPanel WithRows(SeriesPanel panel, Terminal terminal) => _varianceFile?.AddTo(panel, terminal) ?? panel;
}
