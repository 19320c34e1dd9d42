using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Univariate;

/// <summary>The stream of one series, which has a <see cref="Tick"/> on each line.</summary>
internal sealed class UnivariateStreamFilter(VolatilityFilter filter, FutureRegressors future, Terminal terminal) : StreamFilter
{
    // A measure in other units is further out than this, and real ones seldom are.
    private const double LargestUsualResidual = 5;

    public override string? Warning => filter.EffectiveDraws < filter.Bank.Options.ParameterDraws / 2.0
        ? "Fewer than half of the posterior draws still count; it is time to refit."
        : CollapseWarning(filter.EffectiveParticles);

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

    public override void LoadFutureRegressors() => future.Apply(filter, terminal);

    protected override void Update(Utf8JsonWriter json, string line)
    {
        var tick = Tick.Parse(line);
        var day = TickDay.Of(tick, filter.Model, filter.LastPrice);

        // Any regressors must cover two days: this one, and the next, which the answer forecasts.
        filter.Bank.RequireRegressors(day.Return is null ? 1 : 2);
        FilterStep? step = day.Return is { } value ? filter.UpdateWithMeasure(value, day.Measure) : null;
        filter.LastPrice = day.Close;
        json.WriteNumber("step", filter.Count);
        json.WriteOptional("return", day.Return);
        json.WriteNumber("logLikelihood", step?.LogLikelihood ?? 0);
        json.WriteOptional("pit", step?.Pit);
        json.WriteOptional("filteredVolatility", step?.FilteredVolatility);
        if (filter.Model.Specification.HasMeasure)
        {
            json.WriteOptional("measure", step?.MeasureResidual is null ? null : day.Measure);
            json.WriteOptional("measureResidual", step?.MeasureResidual);
            if (tick is { High: null, Measure: null } && step?.Pit is not null)
            {
                terminal.Warn("The model has a measure, and a line came without one; send high and low, or measure, for closer forecasts.");
            }
        }

        if ((day.Warning ?? UnitsWarning(step?.MeasureResidual) ?? LeverageWarning.Of(step, filter.Volatility)) is { } warning)
        {
            json.WriteStrings("warnings", [warning]);
        }

        json.WriteNumber("mean", filter.Mean);
        if (filter.EffectiveParticles is { } particles)
        {
            json.WriteNumber("effectiveParticles", particles);
        }
    }

    protected override RiskMeasure GetRisk(double level, PositionSide side) => filter.GetRisk(level, side);

    private static string? UnitsWarning(double? residual) => residual is { } value && Math.Abs(value) > LargestUsualResidual
        ? $"The measure is {Math.Abs(value):F0} standard deviations {(value > 0 ? "above" : "below")} what the model expects, and was used "
            + "as given; check it, and that it is in the units of the fit's measures."
        : null;
}
