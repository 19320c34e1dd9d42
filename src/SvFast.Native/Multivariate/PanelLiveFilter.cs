using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Multivariate;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Multivariate;

/// <summary>A filter of several series. Without weights, the portfolio has equal ones.</summary>
internal sealed class PanelLiveFilter(MultivariateFilter filter) : LiveFilter
{
    private readonly double[] _equal = PortfolioLaw.EqualWeights(filter.Parameters.SeriesNames.Count);

    public override IEnumerable<string> Warnings => filter.State.WarningsAbout("The last day");

    public override double Update(ReadOnlySpan<double> values) => filter.Update(values);

    public override double GetVolatility(ReadOnlySpan<double> weights) => filter.GetVolatility(weights.IsEmpty ? _equal : weights);

    public override RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level, PositionSide side) =>
        filter.GetRisk(weights.IsEmpty ? _equal : weights, level, side);

    public override LiveFilter Clone() => new PanelLiveFilter(filter.Clone());

    public override Result Forecast(OptionReader options, Job job) =>
        Portfolios.Forecast(filter.Forecaster(), filter.Parameters.SeriesNames, periodsPerYear: null, [.. Warnings], options, job);

    public override void Save(string path) => MultivariateFilterFile.Save(filter, path);

    protected override void WriteMembers(Utf8JsonWriter json)
    {
        ModelJson.Write(json, filter.Model);
        json.WriteObjects("series", filter.Parameters.SeriesNames, name => json.WriteString("name", name));
        json.WriteString("filter", filter.Kind.ToName());
        json.WriteNumber("count", filter.Count);
        json.WriteNumber("logLikelihood", filter.LogLikelihood);
        json.WriteNumber("effectiveParticles", filter.EffectiveParticles);
    }
}
