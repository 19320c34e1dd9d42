using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Parameters;

namespace SvFast;

/// <summary>What a return of 1 means.</summary>
public enum ReturnUnits
{
    /// <summary>100 log(price / previous price), as returns from prices are.</summary>
    LogPercent,

    /// <summary>log(price / previous price).</summary>
    Log,

    /// <summary>100 (price / previous price − 1).</summary>
    Percent,

    /// <summary>price / previous price − 1.</summary>
    Fraction,
}

/// <summary>A holding whose risk is wanted in money.</summary>
public sealed record Position
{
    /// <summary>A holding of this value today, long or short, in any currency.</summary>
    /// <exception cref="ArgumentException">The amount is not positive and finite, or the units are undefined.</exception>
    public Position(double amount, ReturnUnits units = ReturnUnits.LogPercent)
    {
        Amount = amount is > 0 and < 1e100
            ? amount
            : throw Guard.Argument(nameof(amount), $"A position of {amount} is not a positive amount; give its size, and choose a side.");
        Units = Guard.Defined(units, nameof(units));
    }

    /// <summary>The value today.</summary>
    public double Amount { get; }

    /// <summary>The units of the series' returns. Simple returns of several days are summed, and not compounded.</summary>
    public ReturnUnits Units { get; }

    // The eight-point Gauss-Laguerre rule, with exp(node) in the weights.
    private static ReadOnlySpan<double> Nodes =>
        [0.17027963, 0.90370178, 2.25108663, 4.26670017, 7.0459054, 10.758516, 15.7406786, 22.8631317];

    private static ReadOnlySpan<double> Weights =>
        [0.43772341, 1.03386935, 1.66970977, 2.3769247, 3.20854091, 4.26857551, 5.81808337, 8.90622622];

    /// <summary>
    /// Adds the amounts to the risk of a position in <paramref name="drift"/> plus a return with the given law. A log loss L costs
    /// g(L) = s (1 − exp(−sL)) of the amount, where s is the side's sign, so the shortfall beyond v is
    /// <code>g(v) + ∫ g′(x) P(L &gt; x) dx / level</code>
    /// Without g′ the integral is known, so only the mean of g′ under that tail needs a quadrature.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal RiskMeasure Price(RiskMeasure risk, ILossDistribution law, double drift, PositionSide side)
    {
        // Keeps a short position's amounts finite after an absurd return.
        const double LargestExponent = 200;
        double unit = Units is ReturnUnits.LogPercent or ReturnUnits.Percent ? 100 : 1;
        double loss = risk.ValueAtRisk / unit;
        double excess = (risk.ExpectedShortfall - risk.ValueAtRisk) / unit;
        if (Units is ReturnUnits.LogPercent or ReturnUnits.Log)
        {
            int sign = RiskMeasure.Sign(side);
            double slopes = 0;
            double total = 0;
            for (int i = 0; i < Nodes.Length; i++)
            {
                double x = loss + (excess * Nodes[i]);
                double weight = Weights[i] * law.Tail((x * unit) + (sign * drift), mirrored: sign < 0).Probability;
                slopes += weight * Math.Exp(Math.Min(-sign * x, LargestExponent));
                total += weight;
            }

            excess = total > 0 ? excess * slopes / total : 0;
            loss = sign * (1 - Math.Exp(Math.Min(-sign * loss, LargestExponent)));
        }

        return risk with { ValueAtRiskAmount = Amount * loss, ExpectedShortfallAmount = Amount * (loss + excess) };
    }
}
