using System.Runtime.CompilerServices;

namespace SvFast.Risk.Baselines;

/// <summary>
/// The log likelihood of GJR-GARCH with skewed t errors. A point is (mean, ω, α after a rise, α after a fall, s, 1/ν, λ), where
/// β = s (1 − ᾱ) and ᾱ is the mean of the two α. The usual constraint ᾱ + β ≤ 1 is then s ≤ 1, so all the constraints are bounds.
/// </summary>
internal sealed class GjrLikelihood(ScaledWindow window) : IBoundedLikelihood
{
    public double[] Lower { get; } = [-10, GarchEquation.LeastVariance, 0, 0, 0, 1 / 300.0, -0.99];

    public double[] Upper { get; } = [10, 1000, 1, 1, 1, 1 / 2.05, 0.99];

    /// <summary>A symmetric point with heavy tails, whose long-run variance is that of a typical day of the window.</summary>
    public static double[] Start(double alpha, double beta) => [0, 1 - alpha - beta, alpha, alpha, beta / (1 - alpha), 1 / 7.0, 0];

    public static GarchEquation EquationAt(double[] point) =>
        new(point[0], point[1], point[2], point[3], point[4] * (1 - ((point[2] + point[3]) / 2)));

    public static SkewedT ErrorsAt(double[] point) => new(1 / point[5], point[6]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] point, Span<double> gradient, double[,]? information)
    {
        GarchEquation equation = EquationAt(point);
        SkewedT errors = ErrorsAt(point);
        double betaByAlpha = -point[4] / 2;
        double sum = 0;
        gradient.Clear();

        // The day's variance v, and its derivatives by the first five coordinates.
        double v = window.FirstVariance;
        double byMean = 0;
        double byOmega = 0;
        double byRise = 0;
        double byFall = 0;
        double byShare = 0;
        foreach (double y in window.Values)
        {
            double e = y - equation.Mean;
            double decay = equation.Beta + equation.MeanAlpha;
            double newsByMean = 0;
            double newsByRise = v / 2;
            double newsByFall = v / 2;
            if (!double.IsNaN(y))
            {
                double inverseVolatility = 1 / Math.Sqrt(v);
                double z = e * inverseVolatility;
                (double logDensity, double byZ, double byNu, double byLambda) = errors.Differentiate(z);
                double byV = -(1 + (z * byZ)) * inverseVolatility * inverseVolatility / 2;
                sum += logDensity + Math.Log(inverseVolatility);
                ReadOnlySpan<double> score =
                [
                    (byV * byMean) - (byZ * inverseVolatility), byV * byOmega, byV * byRise, byV * byFall, byV * byShare,
                    -byNu * errors.Nu * errors.Nu, byLambda,
                ];
                Accumulate(score, gradient, information);

                double rise = Math.Max(e, 0);
                double fall = e - rise;
                decay = equation.Beta;
                newsByMean = -2 * ((equation.AlphaRise * rise) + (equation.AlphaFall * fall));
                newsByRise = rise * rise;
                newsByFall = fall * fall;
            }

            byMean = newsByMean + (decay * byMean);
            byOmega = 1 + (decay * byOmega);
            byRise = newsByRise + (betaByAlpha * v) + (decay * byRise);
            byFall = newsByFall + (betaByAlpha * v) + (decay * byFall);
            byShare = ((1 - equation.MeanAlpha) * v) + (decay * byShare);
            v = equation.Next(v, y);
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(ReadOnlySpan<double> score, Span<double> gradient, double[,]? information)
    {
        for (int i = 0; i < score.Length; i++)
        {
            gradient[i] += score[i];
            for (int j = 0; information is not null && j < score.Length; j++)
            {
                information[i, j] += score[i] * score[j];
            }
        }
    }
}
