using System.Numerics.Tensors;
using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Models;

namespace SvFast.Multivariate;

/// <summary>What a sampler sees: each day's returns over their series' scales, row after row, with NaN for a missing cell.</summary>
internal sealed record MultivariateData(double[] Rows, double[] Scales)
{
    public int Days => Rows.Length / Scales.Length;
}

/// <summary>Several series, each prepared as a one-series model would prepare it.</summary>
internal sealed class PreparedMatrix
{
    private readonly SvModel _seriesModel;
    private readonly PreparedSeries[] _series;

    public PreparedMatrix(MultivariateModel model, ReturnMatrix returns)
    {
        Given = returns;
        _seriesModel = SvModel.Sv with { KeepZeros = model.KeepZeros, Demean = model.Demean, InMean = model.InMean };
        _series = [.. returns.Names.Select((_, i) => WithNameInErrors(i, () => _seriesModel.Prepare(returns.Column(i))))];
        Values = [.. Enumerable.Range(0, returns.Days).SelectMany(day => _series.Select(series => series.Values[day]))];
    }

    public ReturnMatrix Given { get; }

    /// <summary>The prepared returns, row after row.</summary>
    public double[] Values { get; }

    public SeriesSummary[] Summaries => Array.ConvertAll(_series, series => series.Summary);

    public double[] RemovedMeans => Array.ConvertAll(_series, series => series.Summary.RemovedMean);

    public MultivariateData Standardise() =>
        new([.. Values.Select((y, cell) => y / _series[cell % _series.Length].Scale)], Array.ConvertAll(_series, series => series.Scale));

    /// <summary>Refuses a series that could not be fitted alone, or that is a multiple of another.</summary>
    public void CheckFittable()
    {
        foreach ((int i, PreparedSeries series) in _series.Index())
        {
            WithNameInErrors(i, () =>
            {
                series.CheckFittable();
                return series;
            });
        }

        double[][] directions = Array.ConvertAll(_series, UnitVector);
        foreach ((int i, int j) in ReturnMoments.Pairs(_series.Length))
        {
            if (Math.Abs(Moments.Dot(directions[i], directions[j])) > 1 - 1e-8)
            {
                throw new SeriesException($"'{Given.Names[j]}' repeats '{Given.Names[i]}', or a multiple of it; drop one of them.");
            }
        }
    }

    /// <summary>Each series' own warnings, up to ten in all.</summary>
    public IEnumerable<string> Warnings()
    {
        const int Shown = 10;
        string[] all = [.. Given.ReadingWarnings, .. _series.Zip(Given.Names).SelectMany(
            one => FitWarnings.OfReturns(_seriesModel, one.First.WithDates(Given.Dates, lastPrice: null))
                .Select(warning => $"{one.Second}: {warning}"))];
        return all.Length <= Shown
            ? all
            : [.. all[..Shown], FormattableString.Invariant($"There are {all.Length - Shown} more like these.")];
    }

    /// <summary>A series scaled to a length of one, with its missing days as zeros.</summary>
    private static double[] UnitVector(PreparedSeries series)
    {
        double[] values = Array.ConvertAll(series.Values, y => double.IsNaN(y) ? 0 : y / series.Scale);
        double length = Math.Sqrt(Moments.Dot(values, values));
        TensorPrimitives.Divide<double>(values, length, values);
        return values;
    }

    private PreparedSeries WithNameInErrors(int series, Func<PreparedSeries> work)
    {
        try
        {
            return work();
        }
        catch (SeriesException error)
        {
            throw new SeriesException($"'{Given.Names[series]}': {error.Message}", error.Index);
        }
    }
}
