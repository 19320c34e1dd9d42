using System.CommandLine;
using System.Globalization;

namespace SvFast.Cli.Options;

/// <summary>The options that only the multivariate models have.</summary>
internal sealed class MultivariateOptions(
    Command command, ModelOptions common, bool withWeights = false, bool withSeries = false, PositionOptions? position = null)
{
    private readonly Option<int?> _factors = command.Option<int?>("--factors", "N", "The factor model's number of factors (default 1).");
    private readonly Option<bool> _noLeverage = command.Flag("--no-leverage", "Leave leverage out of the factor model.");
    private readonly Option<bool> _inMean = command.Flag("--in-mean", "Give each factor a mean of beta times its volatility.");

    private readonly PortfolioOptions? _portfolios = withWeights ? new(command, position) : null;

    private readonly Option<string>? _series = !withSeries ? null
        : command.Option<string>("--series", "A,B,..", "The series' names for --at, or their number (default those that have a mu[NAME]).");

    /// <summary>The options that describe the model, and so cannot go with a saved fit.</summary>
    public Option[] OfModel => [_factors, _noLeverage, _inMean, .. _series is null ? [] : (Option[])[_series]];

    /// <summary>The model, if it is multivariate.</summary>
    public MultivariateModel? Read(ParseResult parsed)
    {
        if (common.ReadMultivariate(parsed) is not { } model)
        {
            return OfModel.Concat(_portfolios?.All ?? []).FirstOrDefault(parsed.Has) is { } stray
                ? throw new UsageException($"{stray.Name} is for several series; drop it, or give a model such as --model factor.")
                : null;
        }

        model = parsed.Apply(model, _factors, (all, count) => all with { Factors = count!.Value });
        return (model with { HasLeverage = model.HasLeverage && !parsed.Has(_noLeverage), InMean = model.InMean || parsed.Has(_inMean) })
            .Supported();
    }

    /// <summary>The values of <c>--at</c>, if it was given, for a file's series or else for those that the options name.</summary>
    public MultivariateParameters? ReadAt(ParseResult parsed, MultivariateModel model, IReadOnlyList<string>? series = null) =>
        parsed.Apply<MultivariateParameters?, string>(null, common.At, (_, text) =>
        {
            Dictionary<string, double> values = Assignments.ParseValues([text]);
            return model.ToParameters(series ?? Names(parsed.GetValue(_series!), values.Keys), values);
        });

    /// <inheritdoc cref="PortfolioOptions.Read"/>
    public ChosenPortfolio[] ReadPortfolios(ParseResult parsed, IReadOnlyList<string> series, Terminal terminal) =>
        _portfolios?.Read(parsed, series, terminal) ?? [];

    /// <summary>The names in <c>--series</c>; y1 to yN if that is a number; or, without it, each NAME that has a mu[NAME].</summary>
    private static string[] Names(string? given, IEnumerable<string> parameters)
    {
        const int MostSeries = 10_000;
        if (given is not null)
        {
            return int.TryParse(given, NumberStyles.None, null, out int count) && count <= MostSeries
                ? [.. Enumerable.Range(1, count).Select(i => $"y{i}")]
                : given.Split(',', StringSplitOptions.TrimEntries);
        }

        string[] names = [.. parameters.Where(name => name is ['m', 'u', '[', .., ']']).Select(name => name[3..^1])];
        return names.Length > 0 ? names : throw new FormatException("No series is named; add --series A,B, or give each one's mu[NAME].");
    }
}
