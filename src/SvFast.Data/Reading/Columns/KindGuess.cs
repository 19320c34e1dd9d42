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
        double previous = 0, sum = 0, squares = 0, sizes = 0, steps = 0, squaredSteps = 0;
        foreach (double value in values)
        {
            if (!double.IsNaN(value))
            {
                double step = count++ == 0 ? 0 : value - previous;
                nonPositive += value <= 0 ? 1 : 0;
                sum = sum + value;
                squares = squares + (value * value);
                sizes = sizes + Math.Abs(value);
                steps = steps + Math.Abs(step);
                squaredSteps = squaredSteps + (step * step);
                previous = value;
            }
        }

        bool jumpy = steps > LargestUsualStep * sizes;
        bool isReturns = role == Role.Return
            || (!role.IsPrice() && nonPositive > 0 && (jumpy || nonPositive > MostNonPositivePrices * count));

        // Squared steps add up to twice the squared deviations in independent values, and to a small part of them in a random walk.
        double roughness = squaredSteps / (squares - (sum * sum / count));
        doubtful = count >= EnoughToDoubt && (isReturns ? roughness < 0.1 : roughness > 1.3);
        return isReturns ? SeriesKind.Returns : SeriesKind.Prices;
    }
}
