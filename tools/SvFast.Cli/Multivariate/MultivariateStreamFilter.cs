using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Multivariate;

/// <summary>The stream of a portfolio, which has a return for each series on each line, between commas.</summary>
internal sealed class MultivariateStreamFilter(MultivariateFilter initial, double[] weights) : StreamFilter
{
    private MultivariateFilter _filter = initial;

    public override string? Warning => CollapseWarning(_filter.EffectiveParticles);

    protected override double Volatility => _filter.GetVolatility(weights);

    protected override (string Name, double Value) EffectiveSize => ("effectiveParticles", _filter.EffectiveParticles);

    public override void Save(string path) => MultivariateFilterFile.Save(_filter, path);

    public override bool TryResume(string path)
    {
        MultivariateFilter own = _filter;
        _filter = MultivariateFilterFile.Load(path);
        return _filter.Model == own.Model && _filter.Particles.Options == own.Particles.Options
            && _filter.Parameters.ToString() == own.Parameters.ToString() && _filter.RemovedMeans.SequenceEqual(own.RemovedMeans);
    }

    protected override void Update(Utf8JsonWriter json, string line)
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
    }

    protected override RiskMeasure GetRisk(double level, PositionSide side) => _filter.GetRisk(weights, level, side);
}
