using SvFast.DataChecks;
using SvFast.Parameters;

namespace SvFast.Models;

/// <summary>A whole series as the engine sees it: NaN on the missing days.</summary>
internal sealed class PreparedSeries
{
    /// <summary>Fewer returns than this say next to nothing about any parameter.</summary>
    public const int LeastToFit = 10;

    private readonly MeanEquation _mean;
    private readonly VarianceRegressors _variance;
    private double? _scale;

    public PreparedSeries(ReadOnlySpan<double> returns, ReadOnlySpan<double> measures, bool keepZeros, bool demean, Specification model)
    {
        ReturnRules.CheckLength(returns.Length);
        _mean = model.Mean;
        _variance = model.VarianceRegressors;
        new MeanTracker(_mean).Regressors.CheckCovers(returns.Length);
        _variance.Track().CheckCovers(returns.Length);
        Given = returns.ToArray();
        Values = new double[returns.Length];
        (int observed, int zeros, double removed) = ReturnRules.Prepare(returns, keepZeros, demean, Values);
        GivenMeasures = measures.ToArray();
        LogMeasures = MeasureRules.Prepare(measures, Values);
        Summary = new()
        {
            Observations = observed,
            Missing = returns.Length - observed,
            Zeros = zeros,
            Measures = LogMeasures.Length - LogMeasures.AsSpan().Count(double.NaN),
            RemovedMean = removed,
        };
        _scale = _mean.Count == 0 ? ReturnRules.Scale(Values) : null;
    }

    /// <summary>The returns as the user gave them.</summary>
    public double[] Given { get; }

    public double[] Values { get; }

    /// <summary>The measures as the user gave them; empty under a model without one.</summary>
    public double[] GivenMeasures { get; }

    /// <summary>Their logarithms; NaN where a day has none.</summary>
    public double[] LogMeasures { get; }

    public SeriesSummary Summary { get; }

    /// <summary>The date of each return; empty if they are not known, as for a fit that was loaded.</summary>
    public IReadOnlyList<DateTime> Dates { get; private set; } = [];

    public SeriesEnd End { get; private set; }

    /// <summary>A typical size of the returns, after their least-squares regression on the mean equation's terms.</summary>
    public double Scale => _scale ??= ReturnRules.Scale(LeastSquaresResiduals());

    /// <summary>A copy that knows its dates, if there are any, and the price at its end.</summary>
    public PreparedSeries WithDates(IReadOnlyList<DateTime> dates, double? lastPrice)
    {
        if (dates.Count > 0 && dates.Count != Given.Length)
        {
            throw Guard.Argument(nameof(dates), $"There are {Given.Length} returns and {dates.Count} dates; give one for each, or none.");
        }

        if (lastPrice is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw Guard.Argument(nameof(lastPrice), $"The last price is {lastPrice}; give a positive one, or none.");
        }

        PreparedSeries copy = WithEnd(SeriesEnd.Of(Given, dates, lastPrice));
        copy.Dates = [.. dates];
        return copy;
    }

    /// <summary>A warning for each suspect place. A series with a last price has log returns in percent.</summary>
    public IEnumerable<string> ScreeningWarnings() =>
        Screening.Warnings(Screening.Find(Given, GivenMeasures, End.Price is not null), Dates);

    public PreparedSeries WithEnd(SeriesEnd end)
    {
        var copy = (PreparedSeries)MemberwiseClone();
        copy.End = end;
        return copy;
    }

    public void CheckFittable()
    {
        double[] present = Array.FindAll(Given, y => !double.IsNaN(y));

        // Returns worked out from prices that grow at a steady rate differ in their last bits.
        if (present.Length > 1 && Array.TrueForAll(present, y => Math.Abs(y - present[0]) <= 1e-9 * Math.Abs(present[0])))
        {
            throw new SeriesException(
                $"The series is constant (every return is {present[0]:G9}), so there is no volatility to model; check the data.");
        }

        int usable = present.Length - Summary.Zeros;
        int needed = LeastToFit + _mean.Count + _variance.Count;
        if (usable < needed)
        {
            throw new SeriesException(
                $"A fit needs at least {needed} returns that are neither missing nor zero, not {usable}; give a longer series.");
        }

        if (LogMeasures.Length > 0)
        {
            CheckMeasuresFittable();
        }

        // This refuses a mean equation that cannot be estimated.
        _ = Scale;
        if (_variance.Count > 0)
        {
            CheckVarianceRegressorsFittable();
        }
    }

    /// <summary>The first column is the constant, whose coefficient is μ.</summary>
    private void CheckVarianceRegressorsFittable()
    {
        double[][] columns = GramSchmidt.Columns(Values, 1 + _variance.Count, (t, row) =>
        {
            row[0] = 1;
            _variance.Row(t).CopyTo(row[1..]);
        });
        if (GramSchmidt.FirstDependent(columns) is { } k)
        {
            string name = _variance.Parameters[k - 1].Name;
            const string Remedy = "drop it. The intercept is mu, so leave out one of a full set of dummies";
            throw new SeriesException(
                $"On the days with a return, the regressor of {name} is constant, or collinear with those before it; {Remedy}.");
        }
    }

    private void CheckMeasuresFittable()
    {
        double[] present = Array.FindAll(LogMeasures, value => !double.IsNaN(value));
        if (present.Length < LeastToFit)
        {
            throw new SeriesException(
                $"A fit needs at least {LeastToFit} returns with a measure, not {present.Length}; give more, or drop the measure.");
        }

        if (Array.TrueForAll(present, value => value == present[0]))
        {
            throw new SeriesException($"The measure is constant, so it says nothing of the volatility; check the data, or drop it.");
        }
    }

    /// <summary>
    /// The residuals of the returns' regression on the mean equation's terms, by the Gram-Schmidt process with the returns as the last
    /// column.
    /// </summary>
    private double[] LeastSquaresResiduals()
    {
        double[][] columns = GramSchmidt.Columns(Values, _mean.Count + 1, (t, row) =>
        {
            _mean.WriteTerms(Values, t, row);
            row[^1] = Values[t];
        });
        return GramSchmidt.FirstDependent(columns) switch
        {
            null => columns[^1],
            int k when k == _mean.Count =>
                throw new SeriesException($"The mean equation explains the returns exactly, so there is no volatility to model; check it."),
            int k => throw new SeriesException($"The term {_mean.Parameters[k].Name} is zero, or a sum of the terms before it; drop it."),
        };
    }
}
