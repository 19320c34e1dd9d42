using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Univariate;

/// <summary>A filter of one series.</summary>
internal sealed class SeriesLiveFilter(VolatilityFilter filter) : LiveFilter
{
    private readonly bool _hasMeasure = filter.Model.Specification.HasMeasure;

    public override IEnumerable<string> Warnings => filter.Warnings;

    public override double Update(ReadOnlySpan<double> values) => values switch
    {
        [double value] when !_hasMeasure => filter.Update(value).LogLikelihood,
        [double value, double measure] when _hasMeasure => filter.UpdateWithMeasure(value, measure).LogLikelihood,
        _ when _hasMeasure => throw new ArgumentException("The model has a measure; give a return and its measure, or NaN for none."),
        _ => throw new ArgumentException("The model is of one series and has no measure; give one return."),
    };

    public override double GetVolatility(ReadOnlySpan<double> weights) => Unweighted(weights).Volatility;

    public override RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level, PositionSide side) =>
        Unweighted(weights).GetRisk(level, side);

    public override LiveFilter Clone() => new SeriesLiveFilter(filter.Clone());

    public override Result Forecast(OptionReader options, Job job)
    {
        ForecastOptions forecast = options.ReadForecast();
        options.Finish();
        return Outcome.OfForecast(filter.Forecast(forecast, job.Cancellation), forecast, filter.PeriodsPerYear, [.. Warnings]);
    }

    public override void Save(string path) => FilterFile.Save(filter, path);

    protected override void WriteMembers(Utf8JsonWriter json)
    {
        ModelJson.Write(json, filter.Model);
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteOptional("effectiveParticles", filter.EffectiveParticles);
        json.WriteNumber("effectiveDraws", filter.EffectiveDraws);
    }

    private VolatilityFilter Unweighted(ReadOnlySpan<double> weights) =>
        weights.IsEmpty ? filter : throw new ArgumentException("The model is of one series; give no weights.");
}
