using SvFast.Diagnostics;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Identifies the loadings. Their prior treats every series alike, and changing volatility pins the factors down but for their order and
/// signs. So each draw's factors are matched to a reference, in which the largest comes first and a factor's main loadings are positive.
/// </summary>
internal sealed class FactorLabels(int series, int factors)
{
    private readonly double[] _similarities = new double[factors * factors];
    private double[]? _reference;

    /// <summary>The latest draw's loadings of the standardised series, factor after factor.</summary>
    public double[] Loadings { get; } = new double[series * factors];

    /// <summary>For each reported factor, which of the draw's factors it is, and with what sign.</summary>
    public (int Factor, int Sign)[] Order { get; } = [.. Enumerable.Range(0, factors).Select(j => (j, 1))];

    /// <summary>
    /// Makes a reference from some draws of the loadings. Each is matched to the first and they are averaged; then the largest factor is
    /// put first, and each factor's main loadings are made positive.
    /// </summary>
    public static double[] Reference(double[][] draws, int factors)
    {
        int series = draws[0].Length / factors;
        double[] sum = new double[draws[0].Length];
        FactorLabels labels = new(series, factors);
        foreach (double[] draw in draws)
        {
            draw.CopyTo(labels.Loadings, 0);
            labels.SetReference(draws[0]);
            foreach ((int label, (int factor, int sign)) in labels.Order.Index())
            {
                Moments.AddScaled((double)sign / draws.Length, draw.AsSpan(factor * series, series), sum.AsSpan(label * series));
            }
        }

        return Canonical(sum.Chunk(series));
    }

    /// <summary>The least absolute cosine between a factor's loadings and those that it is matched to in another draw.</summary>
    public static double LeastCosine(double[] reference, double[] draw, int factors)
    {
        int series = draw.Length / factors;
        FactorLabels labels = new(series, factors);
        draw.CopyTo(labels.Loadings, 0);
        labels.SetReference(reference);
        return labels.Order.Index().Min(match =>
            Math.Abs(Cosine(reference.AsSpan(match.Index * series, series), draw.AsSpan(match.Item.Factor * series, series))));
    }

    public void SetReference(double[] reference)
    {
        _reference = reference;
        Match();
    }

    /// <summary>
    /// Sets <see cref="Order"/> by matching the columns of <see cref="Loadings"/> to the reference's. It is greedy: of the columns that are
    /// left, the pair with the largest absolute cosine is matched next.
    /// </summary>
    public void Match()
    {
        if (_reference is null)
        {
            return;
        }

        for (int k = 0; k < _similarities.Length; k++)
        {
            ReadOnlySpan<double> wanted = _reference.AsSpan(k / factors * series, series);
            ReadOnlySpan<double> drawn = Loadings.AsSpan(k % factors * series, series);
            _similarities[k] = Cosine(wanted, drawn);
        }

        for (int round = 0; round < factors; round++)
        {
            int best = Array.FindIndex(_similarities, similarity => !double.IsNaN(similarity));
            for (int k = best; k < _similarities.Length; k++)
            {
                best = Math.Abs(_similarities[k]) > Math.Abs(_similarities[best]) ? k : best;
            }

            (int label, int factor) = Math.DivRem(best, factors);
            Order[label] = (factor, _similarities[best] < 0 ? -1 : 1);
            for (int k = 0; k < factors; k++)
            {
                _similarities[(label * factors) + k] = double.NaN;
                _similarities[(k * factors) + factor] = double.NaN;
            }
        }
    }

    private static double Cosine(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        Moments.Dot(left, right) / Math.Sqrt(Moments.Dot(left, left) * Moments.Dot(right, right));

    private static double[] Canonical(IEnumerable<double[]> columns) =>
    [
        .. columns.OrderByDescending(column => Moments.Dot(column, column))
            .SelectMany(column => column.Sum(entry => entry * entry * entry) < 0 ? column.Select(entry => -entry) : column),
    ];
}
