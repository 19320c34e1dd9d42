using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Multivariate;

namespace SvFast.Cli.Multivariate;

/// <summary>The stream of one or more portfolios, which has a return for each series on each line, between commas.</summary>
internal sealed class MultivariateStreamFilter(
    MultivariateFilter initial, FilterOptions asked, ChosenPortfolio[] portfolios, double? periodsPerYear, Terminal terminal) : StreamFilter
{
    private MultivariateFilter _filter = initial;

    public override void CheckUnits(ChosenPosition position) =>
        position.CheckUnits(portfolios.Max(portfolio => _filter.GetVolatility(portfolio.Weights)), isFromPrices: false);

    public override void Save(string path) => MultivariateFilterFile.Save(_filter, path);

    public override Func<StreamFilter> Snapshot()
    {
        Func<MultivariateFilter> snapshot = _filter.Snapshot();
        return () => new MultivariateStreamFilter(snapshot(), asked, portfolios, periodsPerYear, terminal);
    }

    public override bool TryResume(string path)
    {
        MultivariateFilter own = _filter;
        _filter = MultivariateFilterFile.Load(path);

        // A state of particles resumes as such when no filter is asked for, even where a new filter would be factorised.
        FilterOptions options = asked is { Kind: null, Particles: null } && _filter.Kind == FilterKind.Particle
            ? PanelFilter.Resolve(own.State.Structure, asked with { Kind = FilterKind.Particle })
            : own.State.Options;
        return _filter.Model == own.Model && _filter.State.Options == options
            && _filter.Parameters.ToString() == own.Parameters.ToString() && _filter.RemovedMeans.SequenceEqual(own.RemovedMeans);
    }

    public override void Answer(Utf8JsonWriter json, string line, RiskRequest request)
    {
        int series = _filter.Parameters.SeriesNames.Count;
        double[] returns = line == ""
            ? [.. Enumerable.Repeat(double.NaN, series)]
            : Array.ConvertAll(line.Split(',', StringSplitOptions.TrimEntries), ParseReturn);
        if (returns.Length != series)
        {
            throw new FormatException($"The line has {returns.Length} returns, and was skipped; send {series} between commas.");
        }

        double logDensity = _filter.Update(returns);
        json.WriteNumber("step", _filter.Count);
        json.WriteNumbers("returns", returns);
        json.WriteNumber("logLikelihood", logDensity);
        json.WriteSide(request.Side);
        WritePortfolio(json, portfolios[0], request);
        if (portfolios.Length > 1)
        {
            json.WriteObjects("portfolios", portfolios, portfolio =>
            {
                json.WriteString("name", portfolio.Name);
                WritePortfolio(json, portfolio, request);
            });
        }

        json.WriteNumber("effectiveParticles", _filter.EffectiveParticles);
        terminal.Warn(_filter.State.WarningsAbout("A day"));
    }

    private void WritePortfolio(Utf8JsonWriter json, ChosenPortfolio portfolio, RiskRequest request)
    {
        double volatility = _filter.GetVolatility(portfolio.Weights);
        Position? position = portfolio.Position?.Position ?? request.Position;
        json.WriteNumber("volatility", volatility);
        json.WriteAnnualised(volatility * Math.Sqrt(periodsPerYear ?? double.NaN));
        json.WriteRisk(request.Levels.Select(level => _filter.GetRisk(portfolio.Weights, level, request.Side, position)));
    }
}
