using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Multivariate;

/// <summary>A fit of several series.</summary>
internal sealed class PanelFit : Fitted, IFilterSource
{
    private readonly MultivariateFit _fit;
    private readonly IReadOnlyList<string> _dateWarnings;

    public PanelFit(MultivariateFit fit, IReadOnlyList<string> dateWarnings)
        : base("fit")
    {
        ReturnMatrix returns = fit.Returns;
        _fit = fit;
        _dateWarnings = dateWarnings;
        Tables["draws"] = _ => Table.Of(fit.Draws);
        Tables["returns"] = _ => new(returns.Names, returns.Values.ToArray());
        Tables["volatility"] = _ => new(returns.Names, [.. Enumerable.Range(0, returns.Days).SelectMany(fit.Paths.Volatilities)]);
        Tables["covariance"] = day => Table.Of(returns.Names, fit.GetCovariance(day));
        Tables["correlation"] = day => Table.Of(returns.Names, fit.GetCorrelation(day));
        if (returns.Dates.Count > 0)
        {
            Tables["dates"] = _ => new(["date"], [.. returns.Dates.Select(Input.ToSeconds)]);
        }
    }

    public override IEnumerable<string> Warnings => [.. _dateWarnings, .. _fit.Warnings];

    public LiveFilter CreateFilter(OptionReader options)
    {
        FilterOptions filter = options.ReadFilter();
        options.Finish();
        return new PanelLiveFilter(_fit.CreateFilter(filter));
    }

    public override Result Forecast(OptionReader options, Job job) => Portfolios.Forecast(
        _fit.Forecaster(), _fit.Returns.Names, _fit.Returns.PeriodsPerYear, [], options, job);

    public override void Save(string path) => MultivariateFitFile.Save(_fit, path);

    protected override void WriteMembers(Utf8JsonWriter json)
    {
        FitSummaryJson.Write(json, _fit);
        json.WriteOptional("suggestedFactors", _fit.SuggestedFactors);
    }
}
