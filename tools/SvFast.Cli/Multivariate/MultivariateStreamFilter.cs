using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Multivariate;

/// <summary>The stream of a portfolio, which has a return for each series on each line, between commas.</summary>
internal sealed class MultivariateStreamFilter(MultivariateFilter initial, double[] weights, double? periodsPerYear, Terminal terminal)
    : StreamFilter
{
    private MultivariateFilter _filter = initial;

    public override void CheckUnits(ChosenPosition position) => position.CheckUnits(_filter.GetVolatility(weights), isFromPrices: false);

    public override void Save(string path) => MultivariateFilterFile.Save(_filter, path);

    public override bool TryResume(string path)
    {
        MultivariateFilter own = _filter;
        _filter = MultivariateFilterFile.Load(path);
        return _filter.Model == own.Model && _filter.Particles.Options == own.Particles.Options
            && _filter.Parameters.ToString() == own.Parameters.ToString() && _filter.RemovedMeans.SequenceEqual(own.RemovedMeans);
    }

    public override void Answer(Utf8JsonWriter json, string line, RiskRequest request)
    {
        double[] returns = line == ""
            ? Array.ConvertAll(weights, _ => double.NaN)
            : Array.ConvertAll(line.Split(',', StringSplitOptions.TrimEntries), ParseReturn);
        if (returns.Length != weights.Length)
        {
            throw new FormatException($"The line has {returns.Length} returns, and was skipped; send {weights.Length} between commas.");
        }

        double logDensity = _filter.Update(returns);
        json.WriteNumber("step", _filter.Count);
        json.WriteNumbers("returns", returns);
        json.WriteNumber("logLikelihood", logDensity);
        double volatility = _filter.GetVolatility(weights);
        json.WriteNumber("volatility", volatility);
        json.WriteAnnualised(volatility * Math.Sqrt(periodsPerYear ?? double.NaN));
        json.WriteSide(request.Side);
        json.WriteRisk(request.Levels.Select(level => _filter.GetRisk(weights, level, request.Side, request.Position)));
        WriteParticles(json, _filter.EffectiveParticles, terminal);
    }
}
