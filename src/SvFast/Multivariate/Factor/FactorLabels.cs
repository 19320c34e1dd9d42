using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Identifies the loadings. Their prior treats every series alike, and changing volatility pins the factors down but for their order and
/// signs. So each draw's factors are matched to a reference, in which the largest comes first and a factor's main loadings are positive.
/// </summary>
internal sealed class FactorLabels(int series, int factors)
{
    private readonly double[] _likeness = new double[factors * factors];
    private double[]? _reference;

    /// <summary>The latest draw's loadings of the standardised series, factor after factor.</summary>
    public double[] Loadings { get; } = new double[series * factors];

    /// <summary>For each label, the draw's factor that bears it, and its sign.</summary>
    public (int Factor, int Sign)[] Order { get; } = [.. Enumerable.Range(0, factors).Select(j => (j, 1))];

    /// <summary>Loadings to start from, factor after factor, by subspace iteration. They do not depend on the order of the series.</summary>
    public static double[] PrincipalComponents(PanelData data, int factors)
    {
        const int Iterations = 40;
        const double Largest = 4;
        (int series, RandomStream random) = (data.Scales.Length, new(0, RandomStream.Start));
        double[] rows = Array.ConvertAll(data.Rows, y => double.IsNaN(y) ? 0 : Math.Clamp(y, -Largest, Largest));
        double[][] axes = [.. Enumerable.Range(0, factors).Select(_ => Enumerable.Range(0, series).Select(_ => random.NextNormal()).ToArray())];
        double[] variances = new double[factors];
        for (int step = 0; step < Iterations * factors; step++)
        {
            (int j, double[] next) = (step % factors, new double[series]);
            for (int start = 0; start < rows.Length; start += series)
            {
                AddScaled(Moments.Dot(axes[j], rows.AsSpan(start)) / data.Days, rows.AsSpan(start, series), next);
            }

            Array.ForEach(axes[..j], earlier => AddScaled(-Moments.Dot(earlier, next), earlier, next));
            variances[j] = Math.Sqrt(Moments.Dot(next, next)) + 1e-9;
            axes[j] = Array.ConvertAll(next, entry => entry / variances[j]);
        }

        return Canonical(axes.Select((axis, j) => Array.ConvertAll(axis, entry => entry * Math.Sqrt(variances[j]))));
    }

    /// <summary>The mean of some draws, each matched to the first.</summary>
    public static double[] Reference(double[][] draws, int factors)
    {
        (int series, double[] sum) = (draws[0].Length / factors, new double[draws[0].Length]);
        FactorLabels labels = new(series, factors);
        foreach (double[] draw in draws)
        {
            draw.CopyTo(labels.Loadings, 0);
            labels.Follow(draws[0]);
            foreach ((int label, (int factor, int sign)) in labels.Order.Index())
            {
                AddScaled((double)sign / draws.Length, draw.AsSpan(factor * series, series), sum.AsSpan(label * series));
            }
        }

        return Canonical(sum.Chunk(series));
    }

    public void Follow(double[] reference)
    {
        _reference = reference;
        Match();
    }

    /// <summary>Sets <see cref="Order"/> for <see cref="Loadings"/>, the most alike pair first.</summary>
    public void Match()
    {
        if (_reference is null)
        {
            return;
        }

        for (int k = 0; k < _likeness.Length; k++)
        {
            ReadOnlySpan<double> wanted = _reference.AsSpan(k / factors * series, series), drawn = Loadings.AsSpan(k % factors * series, series);
            _likeness[k] = Moments.Dot(wanted, drawn) / Math.Sqrt(Moments.Dot(wanted, wanted) * Moments.Dot(drawn, drawn));
        }

        for (int round = 0; round < factors; round++)
        {
            int best = Array.FindIndex(_likeness, likeness => !double.IsNaN(likeness));
            for (int k = best; k < _likeness.Length; k++)
            {
                best = Math.Abs(_likeness[k]) > Math.Abs(_likeness[best]) ? k : best;
            }

            (int label, int factor) = Math.DivRem(best, factors);
            Order[label] = (factor, _likeness[best] < 0 ? -1 : 1);
            for (int k = 0; k < factors; k++)
            {
                _likeness[(label * factors) + k] = _likeness[(k * factors) + factor] = double.NaN;
            }
        }
    }

    private static double[] Canonical(IEnumerable<double[]> columns) =>
    [
        .. columns.OrderByDescending(column => Moments.Dot(column, column))
            .SelectMany(column => column.Sum(entry => entry * entry * entry) < 0 ? column.Select(entry => -entry) : column),
    ];

    private static void AddScaled(double multiple, ReadOnlySpan<double> x, Span<double> y)
    {
        for (int i = 0; i < x.Length; i++)
        {
            y[i] += multiple * x[i];
        }
    }
}
