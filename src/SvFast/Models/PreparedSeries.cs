namespace SvFast.Models;

/// <summary>A whole series as the engine sees it: NaN on the missing days.</summary>
internal sealed class PreparedSeries
{
    /// <summary>Fewer returns than this say next to nothing about any parameter.</summary>
    public const int LeastToFit = 10;

    public PreparedSeries(ReadOnlySpan<double> returns, bool keepZeros, bool demean)
    {
        Observations.CheckLength(returns.Length);
        (Given, Values) = (returns.ToArray(), new double[returns.Length]);
        (int observed, int zeros, double mean) = Observations.Prepare(returns, keepZeros, demean, Values);
        Summary = new() { Observations = observed, Missing = returns.Length - observed, Zeros = zeros, RemovedMean = mean };
        Scale = Observations.Scale(Values);
    }

    /// <summary>The returns as the user gave them.</summary>
    public double[] Given { get; }

    public double[] Values { get; }

    public SeriesSummary Summary { get; }

    public double Scale { get; }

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
        if (usable < LeastToFit)
        {
            throw new SeriesException(
                $"A fit needs at least {LeastToFit} returns that are neither missing nor zero, not {usable}; give a longer series.");
        }
    }
}
