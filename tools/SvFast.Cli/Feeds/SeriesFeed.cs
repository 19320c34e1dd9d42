using System.Text.Json;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Feeds;

/// <summary>A return on each line.</summary>
internal sealed class SeriesFeed(VolatilityFilter filter, IReadOnlyList<double> levels) : Feed
{
    public VolatilityFilter Filter => filter;

    public override string? Doubt => filter.EffectiveDraws < filter.Bank.Options.ParameterDraws / 2.0
        ? "Fewer than half of the posterior draws still count; it is time to refit."
        : null;

    public override void Answer(Utf8JsonWriter json, string line)
    {
        double value = Parse(line);

        // The answer is about the day after this one.
        filter.Bank.MeanEquation.Require(2);
        FilterStep step = filter.Update(value);
        json.WriteNumber("step", filter.Count);
        json.WriteOptional("return", value);
        json.WriteNumber("logLikelihood", step.LogLikelihood);
        json.WriteOptional("pit", step.Pit);
        json.WriteNumber("filteredVolatility", step.FilteredVolatility);
        json.WriteNumber("mean", filter.Mean);
        json.WriteNumber("volatility", filter.Volatility);
        json.WriteRisk(levels.Select(filter.GetRisk));
        json.WriteNumber("effectiveDraws", filter.EffectiveDraws);
    }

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
}
