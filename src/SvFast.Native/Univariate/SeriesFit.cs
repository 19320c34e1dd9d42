using System.Text.Json;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Options;
using SvFast.Native.Results;

namespace SvFast.Native.Univariate;

/// <summary>A fit of one series.</summary>
internal sealed class SeriesFit : Fitted, IFilterSource
{
    private readonly IReadOnlyList<string> _dateWarnings;

    public SeriesFit(SvFit fit, IReadOnlyList<string> dateWarnings)
        : base("fit")
    {
        Fit = fit;
        _dateWarnings = dateWarnings;
        Tables["draws"] = _ => Table.Of(fit.Draws);
        Tables["returns"] = _ => new(["return"], fit.Returns.ToArray());
        Tables["volatility"] = _ => new(
            [.. FitJson.VolatilityColumns.Select(column => column.Name)],
            [.. fit.Volatility.SelectMany(day => FitJson.VolatilityColumns.Select(column => column.Get(day)))]);
        Tables["residuals"] = _ => new(
            ["pit", "normal_score"],
            [.. fit.GetResiduals().SelectMany(day => (double[])[day?.Pit ?? double.NaN, day?.NormalScore ?? double.NaN])]);
    }

    public SvFit Fit { get; }

    public override IEnumerable<string> Warnings => [.. _dateWarnings, .. Fit.Warnings];

    public LiveFilter CreateFilter(OptionReader options)
    {
        FilterOptions filter = options.ReadFilter();
        options.Finish();
        return new SeriesLiveFilter(Fit.CreateFilter(filter));
    }

    public override Result Forecast(OptionReader options, Job job) =>
        new SeriesLiveFilter(Fit.CreateFilter(options.ReadFilter(FilterOptions.ForecastDraws))).Forecast(options, job);

    public override void Save(string path) => FitFile.Save(Fit, path);

    protected override void WriteMembers(Utf8JsonWriter json) => FitSummaryJson.Write(json, Fit);
}
