using System.CommandLine;
using SvFast.Cli.Analyses;
using SvFast.Cli.Multivariate;
using SvFast.Cli.Univariate;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Options;

/// <summary>A command's options that choose its model. This is the one place that decides between one series and several.</summary>
/// <param name="Common">The options of every model.</param>
/// <param name="Multivariate">The options that only the multivariate models have.</param>
/// <param name="SavedFit"><c>--fit</c>, if the command has it.</param>
/// <param name="FutureRegressors">The options for the coming days' regressors, if the command has them.</param>
internal sealed record ModelChoice(
    ModelOptions Common, MultivariateOptions Multivariate, Option<string>? SavedFit = null, FutureRegressorOptions? FutureRegressors = null)
{
    /// <summary>The options that describe a model, and so cannot go with a saved fit.</summary>
    public Option[] OfModel => [.. Common.All, .. Multivariate.OfModel];

    public string? FitPath(ParseResult parsed) => SavedFit is null ? null : parsed.GetValue(SavedFit);

    public FutureRegressors ReadFutureRegressors(ParseResult parsed) => FutureRegressors?.Read(parsed) ?? new();

    public ChosenModel Read(ParseResult parsed, Terminal terminal)
    {
        string? path = FitPath(parsed);
        MultivariateFit? multivariateFit =
            path is not null && MultivariateFitJson.Format.IsNamedIn(path) ? MultivariateFitFile.Load(path) : null;
        if ((multivariateFit?.Model ?? Multivariate.Read(parsed)) is { } model)
        {
            return new ChosenMultivariateModel(model, multivariateFit, this, parsed, terminal);
        }

        SvFit? fit = path is null ? null : FitFile.Load(path);
        return new ChosenUnivariateModel(fit?.Model ?? Common.Read(parsed), fit, this, parsed, terminal);
    }
}
