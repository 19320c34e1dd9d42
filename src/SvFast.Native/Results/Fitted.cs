using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Native.Interop;
using SvFast.Native.Multivariate;
using SvFast.Native.Options;
using SvFast.Native.Univariate;

namespace SvFast.Native.Results;

/// <summary>What a filter can start from.</summary>
internal interface IFilterSource
{
    LiveFilter CreateFilter(OptionReader options);
}

/// <summary>A fit or a filter: what can forecast, and be saved.</summary>
internal abstract class Fitted(string kind) : Result(kind)
{
    /// <summary>A file of any other kind is refused as a fit of one series.</summary>
    public static Fitted Load(string path) =>
        MultivariateFitJson.Format.IsNamedIn(path) ? new PanelFit(MultivariateFitFile.Load(path), [])
        : MultivariateFilterJson.Format.IsNamedIn(path) ? new PanelLiveFilter(MultivariateFilterFile.Load(path))
        : FilterJson.Format.IsNamedIn(path) ? new SeriesLiveFilter(FilterFile.Load(path))
        : new SeriesFit(FitFile.Load(path), []);

    public abstract Result Forecast(OptionReader options, Job job);

    public abstract void Save(string path);
}

/// <summary>A filter of one series or of several, behind one set of calls that allocate nothing.</summary>
internal abstract class LiveFilter() : Fitted("filter")
{
    public abstract double Update(ReadOnlySpan<double> values);

    public abstract double GetVolatility(ReadOnlySpan<double> weights);

    public abstract RiskMeasure GetRisk(ReadOnlySpan<double> weights, double level, PositionSide side);

    public abstract LiveFilter Clone();
}
