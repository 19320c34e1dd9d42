using System.Text.Json;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Feeds;

/// <summary>A return for each series on each line, between commas.</summary>
internal sealed class PanelFeed(MultivariateFilter first, double[] weights, IReadOnlyList<double> levels) : Feed
{
    private const int FewParticles = 20;

    private MultivariateFilter _filter = first;

    public override string? Doubt => _filter.EffectiveParticles < FewParticles
        ? $"A day left fewer than {FewParticles} effective particles; if that is common, use more --particles or refit."
        : null;

    public override void Answer(Utf8JsonWriter json, string line)
    {
        double[] returns = line == ""
            ? Array.ConvertAll(weights, _ => double.NaN)
            : Array.ConvertAll(line.Split(',', StringSplitOptions.TrimEntries), Parse);
        double logDensity = returns.Length == weights.Length
            ? _filter.Update(returns)
            : throw new FormatException($"The line has {returns.Length} returns, and was skipped; send {weights.Length} between commas.");
        json.WriteNumber("step", _filter.Count);
        json.WriteNumbers("returns", returns);
        json.WriteNumber("logLikelihood", logDensity);
        json.WriteNumber("volatility", _filter.GetVolatility(weights));
        json.WriteRisk(levels.Select(level => _filter.GetRisk(weights, level)));
        json.WriteNumber("effectiveParticles", _filter.EffectiveParticles);
    }

    public override void Save(string path) => MultivariateFilterFile.Save(_filter, path);

    public override bool TryResume(string path)
    {
        MultivariateFilter own = _filter;
        _filter = MultivariateFilterFile.Load(path);
        return _filter.Model == own.Model && _filter.Particles.Options == own.Particles.Options
            && _filter.Parameters.ToString() == own.Parameters.ToString() && _filter.RemovedMeans.SequenceEqual(own.RemovedMeans);
    }
}
