using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Columns;

/// <summary>Tells prices from returns: prices are positive, and each is close to the one before.</summary>
internal static class KindGuess
{
    private const double MostNonPositivePrices = 0.1;
    private const double LargestUsualStep = 0.25;
    private const int EnoughToDoubt = 30;

    // No natural logarithm of a price is larger.
    private const double LargestLogPrice = 25;

    // Gross returns, one plus the return, have a mean this close to one.
    private const double GrossTolerance = 0.03;

    /// <summary>The kind, and what speaks against it, as words to follow the series' name. NaNs are passed over.</summary>
    public static SeriesKind From(double[] values, string heading, out string? doubt)
    {
        Role role = Vocabulary.RoleOf(heading);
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
        bool jumps = count >= EnoughToDoubt && roughness > 1.3;
        bool drifts = count >= EnoughToDoubt && roughness < 0.1;
        doubt = jumps && nonPositive == 0 && !jumpy && Math.Abs((sum / count) - 1) < GrossTolerance
            ? "stays near 1 and jumps about, as one plus a return does. If it is that, subtract 1; if it holds prices, give --prices."
            : !isReturns && !jumps && count > 0 && NamesLogarithms(heading, sizes / count)
            ? "is named as logarithms, but was read as prices, whose logarithms are taken again. Give --log-prices or --prices."
            : !isReturns && jumps ? "was read as prices, but it jumps about as returns do. Give --prices or --returns."
            : isReturns && drifts ? "was read as returns, but it drifts as a level does. Give --prices, --log-prices or --returns."
            : isReturns && role != Role.Return && count >= EnoughToDoubt && ArePricesWithGaps(values)
            ? "was read as returns, but is a level apart from its zeros. If they mark missing prices, give --missing 0."
            : null;
        return isReturns ? SeriesKind.Returns : SeriesKind.Prices;
    }

    private static bool ArePricesWithGaps(double[] values)
    {
        if (Array.Exists(values, value => value < 0))
        {
            return false;
        }

        double[] positive = Array.FindAll(values, value => value > 0);
        double steps = positive.Skip(1).Select((value, i) => Math.Abs(value - positive[i])).Sum();
        return steps > 0 && steps < LargestUsualStep * positive.Sum();
    }

    // LOG is also a ticker, and LN the London exchange, so the word must come with a price or with values of a logarithm's size.
    private static bool NamesLogarithms(string heading, double meanSize)
    {
        static bool IsPrice(string word) => word is "p" or "px" || Vocabulary.RoleOf(word).IsPrice();
        string folded = Vocabulary.Fold(heading);
        List<string> words = Vocabulary.Words(heading);
        bool hasWord = words is ["ln", _, ..] || heading.EndsWith("_ln", StringComparison.Ordinal) || heading is "log" or "ln"
            || (words.Count > 1 && words.Exists(word => word is "log" or "logs" or "logged" or "logarithm"));
        return (hasWord && (meanSize < LargestLogPrice || words.Exists(IsPrice)))
            || (folded is ['l', 'o', 'g', .. var afterLog] && IsPrice(afterLog))
            || (folded is ['l', 'n', .. var afterLn] && IsPrice(afterLn))
            || folded is "lprice" or "lclose";
    }
}
