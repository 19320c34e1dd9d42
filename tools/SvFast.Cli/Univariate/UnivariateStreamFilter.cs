using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Univariate;

/// <summary>The stream of one series, which has a return on each line.</summary>
internal sealed class UnivariateStreamFilter(VolatilityFilter filter, string? futureRegressorsPath, Terminal terminal) : StreamFilter
{
    public override string? Warning => filter.EffectiveDraws < filter.Bank.Options.ParameterDraws / 2.0
        ? "Fewer than half of the posterior draws still count; it is time to refit."
        : null;

    protected override double Volatility => filter.Volatility;

    protected override (string Name, double Value) EffectiveSize => ("effectiveDraws", filter.EffectiveDraws);

    public override void Save(string path) => FilterFile.Save(filter, path);

    public override bool TryResume(string path)
    {
        VolatilityFilter saved = FilterFile.Load(path);
        if (!filter.IsLike(saved))
        {
            return false;
        }

        filter.CopyFrom(saved);
        return true;
    }

    public override void LoadFutureRegressors() => RegressorFile.SetFuture(filter, futureRegressorsPath, terminal);

    protected override void Update(Utf8JsonWriter json, string line)
    {
        double value = ParseReturn(line);

        // Any regressors must cover two days: this one, and the next, which the answer forecasts.
        filter.Bank.MeanEquation.Require(2);
        FilterStep step = filter.Update(value);
        json.WriteNumber("step", filter.Count);
        json.WriteOptional("return", value);
        json.WriteNumber("logLikelihood", step.LogLikelihood);
        json.WriteOptional("pit", step.Pit);
        json.WriteNumber("filteredVolatility", step.FilteredVolatility);
        json.WriteNumber("mean", filter.Mean);
    }

    protected override RiskMeasure GetRisk(double level, PositionSide side) => filter.GetRisk(level, side);
}
