using SvFast.Models;

namespace SvFast.Risk.Baselines;

/// <summary>A window's returns less a centre and over their typical size, so that no GARCH result depends on their units.</summary>
internal sealed class ScaledWindow
{
    private const int BackcastDays = 75;
    private const double BackcastDecay = 0.94;

    // Keeps every square, and every product of squares, finite.
    private const double Largest = 1e30;

    public ScaledWindow(double[] returns, double centre)
    {
        Centre = centre;
        Unit = ReturnRules.Scale(Array.ConvertAll(returns, y => y - centre));
        Values = Array.ConvertAll(returns, Scale);
        double[] first = [.. Values.Where(double.IsFinite).Take(BackcastDays)];
        double[] weights = [.. first.Select((_, day) => Math.Pow(BackcastDecay, day))];
        FirstVariance = Math.Max(first.Zip(weights, (y, weight) => weight * y * y).Sum() / weights.Sum(), GarchEquation.LeastVariance);
    }

    public double Centre { get; }

    public double Unit { get; }

    /// <summary>NaN is a missing day.</summary>
    public double[] Values { get; }

    /// <summary>The variance of the first day, by the usual backcast: a mean of the first squares with decaying weights.</summary>
    public double FirstVariance { get; }

    public double Scale(double value) => Math.Clamp((value - Centre) / Unit, -Largest, Largest);
}
