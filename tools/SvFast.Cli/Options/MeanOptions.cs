using System.CommandLine;
using System.Globalization;
using SvFast.Cli.Univariate;

namespace SvFast.Cli.Options;

/// <summary>The options that become a <see cref="MeanEquation"/>.</summary>
internal sealed class MeanOptions(Command command)
{
    private readonly Option<string> _mean =
        command.Option<string>("--mean", "FORM", "The mean equation: zero (default), constant, or ar1 to ar10 for a constant and lags.");

    private readonly Option<string> _regressors =
        command.Option<string>("--regressors", "FILE", "Add its columns to the mean, as x1, x2 and so on. Later rows serve forecasts.");

    private RegressorFile? _file;

    public Option[] All => [_mean, _regressors];

    /// <summary>The equation, as yet without its regressors' rows.</summary>
    public MeanEquation Read(ParseResult parsed)
    {
        MeanEquation mean = parsed.Apply(MeanEquation.Zero, _mean, (_, text) => Parse(text));
        _file = parsed.GetValue(_regressors) is { } path ? new(path) : null;
        return _file is null ? mean : UsageException.ForOption(_regressors.Name, () => mean.WithRegressors([], _file.Columns));
    }

    /// <summary>The model with its regressors' rows: matched to a series' days or, without one, as the file has them.</summary>
    public SvModel WithRows(SvModel model, UnivariateInput? input, Terminal terminal) =>
        _file is null ? model : model with { Mean = model.Mean.WithRegressors(_file.RowsFor(input, terminal), _file.Columns) };

    private static MeanEquation Parse(string text) => text switch
    {
        "zero" => MeanEquation.Zero,
        "constant" => MeanEquation.Constant,
        ['a', 'r', .. var order] when int.TryParse(order, NumberStyles.None, null, out int lags) => MeanEquation.Autoregressive(lags),
        _ => throw new FormatException($"'{text}' is not a mean equation; write zero, constant, or ar1 to ar10."),
    };
}
