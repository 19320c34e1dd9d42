using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Columns;

/// <summary>Tells prices from returns: prices are positive, and each is close to the one before.</summary>
internal static class KindGuess
{
    private const double MostNonPositivePrices = 0.1;
    private const double LargestUsualStep = 0.25;
    private const int EnoughToDoubt = 30;

    /// <summary>The kind, and whether the values speak against it. NaNs are passed over.</summary>
    public static SeriesKind From(double[] values, Role role, out bool doubtful)
    {
        int count = 0;
        int nonPositive = 0;
        double previous = 0;
        double sum = 0;
        double squares = 0;
        double sizes = 0;
        double steps = 0;
        double squaredSteps = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                double step = count == 0 ? 0 : value - previous;
                count++;
                nonPositive += value <= 0 ? 1 : 0;
                sum += value;
                squares += value * value;
                sizes += Math.Abs(value);
                steps += Math.Abs(step);
                squaredSteps += step * step;
                previous = value;
            }
        }

        bool jumpy = steps > LargestUsualStep * sizes;
        bool isReturns = role == Role.Return
            || (!role.IsPrice() && nonPositive > 0 && (jumpy || nonPositive > MostNonPositivePrices * count));

        // Von Neumann's ratio, of squared steps to squared deviations: about 2 for independent values, and near 0 for a random walk.
        double roughness = squaredSteps / (squares - (sum * sum / count));
        doubtful = count >= EnoughToDoubt && (isReturns ? roughness < 0.1 : roughness > 1.3);
        return isReturns ? SeriesKind.Returns : SeriesKind.Prices;
    }
}
