using SvFast.Observations;
using SvFast.Parameters;

namespace SvFast.Multivariate;

/// <summary>The law of a portfolio's return, summed over one or more days, and of the parts of which that return is the sum.</summary>
/// <remarks>
/// The parts are listed twice over: first each holding's weighted return, and then each of the structure's
/// <see cref="MultivariateStructure.Sources"/>, which leave a remainder.
/// </remarks>
internal abstract class PortfolioLaw : ILossDistribution
{
    public double Mean { get; protected set; }

    public double Variance { get; protected set; }

    /// <summary>The moments of the last day's return alone.</summary>
    public (double Mean, double Variance) Day { get; protected set; }

    /// <summary>The default portfolio.</summary>
    public static double[] EqualWeights(int series) => [.. Enumerable.Repeat(1.0 / series, series)];

    public static void CheckWeights(ReadOnlySpan<double> weights, int series)
    {
        double largest = 0;
        foreach (double weight in weights)
        {
            largest = Math.Max(largest, Math.Abs(weight));
        }

        if (weights.Length != series || largest is not (> 1e-30 and < 1e30))
        {
            throw Guard.Argument(nameof(weights), $"Give a finite weight for each of the {series} series, and not all zero.");
        }
    }

    public abstract LossTail Tail(double loss, bool mirrored);

    /// <summary>Unlike the density of <see cref="Tail"/>, this has no floor.</summary>
    public abstract double LogDensity(double value);

    /// <summary>The mean of each part, given a condition on the return.</summary>
    public abstract double[] MeansGiven(ReturnCondition condition);

    /// <summary>The covariance of each part of the last day's return with that return.</summary>
    public abstract double[] DayCovariances();
}

/// <summary>That a position's loss, which is −<paramref name="Sign"/> times the return, is at a point or is beyond it.</summary>
internal readonly record struct ReturnCondition(double Loss, int Sign, bool IsBeyond);
