using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Parameters;

namespace SvFast;

/// <summary>The risk of a return at one level. Losses are positive numbers, in the returns' units.</summary>
/// <param name="Level">The probability of a loss beyond the value at risk, such as 0.01.</param>
/// <param name="ValueAtRisk">The loss that is exceeded with that probability.</param>
/// <param name="ExpectedShortfall">The mean loss when it is exceeded.</param>
public readonly record struct RiskMeasure(double Level, double ValueAtRisk, double ExpectedShortfall)
{
    // The filters drop what lies below about 1e-14.
    private const double LeastLevel = 1e-9;

    /// <summary>The value at risk in money, if a <see cref="Position"/> was given.</summary>
    public double? ValueAtRiskAmount { get; init; }

    /// <summary>The expected shortfall in money, if a <see cref="Position"/> was given.</summary>
    public double? ExpectedShortfallAmount { get; init; }

    internal static IReadOnlyList<double> UsualLevels { get; } = new ValueList<double>([0.01, 0.05]);

    internal static double CheckLevel(double level, string argument) => level is >= LeastLevel and <= 1 - LeastLevel
        ? level
        : throw Guard.Argument(argument, $"A level of {level} is not a probability of 1e-9 or more; for the worst 1% of days give 0.01.");

    internal static IReadOnlyList<double> CheckLevels(IReadOnlyList<double> levels, string argument)
    {
        const int Most = 100;
        ArgumentNullException.ThrowIfNull(levels, argument);
        return levels.Count is >= 1 and <= Most && levels.Distinct().Count() == levels.Count
            ? levels.Select(level => CheckLevel(level, argument)).ToValueList()
            : throw Guard.Argument(argument, $"Give from 1 to {Most} levels, each once.");
    }

    // Guard.Defined can allocate, which a tick must not.
    internal static PositionSide CheckSide(PositionSide side, string argument) =>
        side is PositionSide.Long or PositionSide.Short ? side : Guard.Defined(side, argument);

    /// <summary>A position's gain for each unit of the return.</summary>
    internal static int Sign(PositionSide side) => side == PositionSide.Short ? -1 : 1;

    /// <summary>The risk of a position in <paramref name="drift"/> plus a return with the given law.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static RiskMeasure Of(ILossDistribution law, double level, double drift, PositionSide side, Position? position = null)
    {
        // Only a small probability is known to many digits, so a level above one half is found from the other side.
        bool amongGains = level > 0.5;
        bool mirrored = amongGains != (side == PositionSide.Short);
        (double point, double excess) = Search(law, amongGains ? 1 - level : level, mirrored);
        if (amongGains)
        {
            excess = excess + point - (Sign(side) * law.Mean);
            point = -point;
        }

        double valueAtRisk = point - (Sign(side) * drift);
        RiskMeasure risk = new(level, valueAtRisk, valueAtRisk + (excess / level));
        return position?.Price(risk, law, drift, side) ?? risk;
    }

    /// <summary>
    /// Finds the point x beyond which the loss lies with probability <paramref name="level"/>, and the excess E max(loss − x, 0). It uses
    /// Newton's method on the log of the tail, which is nearly straight, kept inside a bracket. That takes two or three steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Point, double Excess) Search(ILossDistribution law, double level, bool mirrored)
    {
        // The last step is taken unchecked. Its error is of the order of the square of this.
        const double Tolerance = 2e-3;

        // Hastings' rough normal quantile is enough for a start.
        double deviation = Math.Sqrt(law.Variance);
        double t = Math.Sqrt(-2 * Math.Log(level));
        double x =
            (deviation * (t - ((2.30753 + (0.27061 * t)) / (1 + (t * (0.99229 + (0.04481 * t))))))) + (mirrored ? law.Mean : -law.Mean);
        double lower = double.NegativeInfinity;
        double upper = double.PositiveInfinity;
        double longestStep = 3 * deviation;
        for (int iteration = 0; ; iteration++, longestStep *= 2)
        {
            LossTail tail = law.Tail(x, mirrored);
            double logRatio = Math.Log(tail.Probability / level);
            double step = Math.Clamp(logRatio * tail.Probability / tail.Density, -longestStep, longestStep);
            if (Math.Abs(logRatio) < Tolerance || iteration == 200)
            {
                return (x + step, tail.Excess - (step * (tail.Probability + level) / 2));
            }

            lower = logRatio > 0 ? x : lower;
            upper = logRatio > 0 ? upper : x;
            double fallback = double.IsFinite(upper - lower) ? (lower + upper) / 2 : x + Math.CopySign(longestStep, logRatio);
            x = x + step > lower && x + step < upper ? x + step : fallback;
        }
    }
}
