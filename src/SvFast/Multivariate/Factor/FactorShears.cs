using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Adds a multiple c of one factor to another, and takes it out of the loadings, which leaves every residual as it is. Given the factors
/// the loadings could hardly turn; along this line only the priors resist, and c is normal (Liu and Sabatti, 2000).
/// </summary>
internal sealed class FactorShears(int series, int factors, double reflection)
{
    private readonly double[] _information = new double[factors * factors * factors], _scores = new double[factors * factors];

    // The new factors in terms of the old, row after row.
    private readonly double[] _mix = new double[factors * factors], _pull = new double[factors];

    /// <summary>Room for Σ w f f′, with a factor's weights w.</summary>
    public Span<double> Information(int factor) => _information.AsSpan(factor * factors * factors, factors * factors);

    /// <summary>Room for Σ w f times that factor's distance from its mean.</summary>
    public Span<double> Score(int factor) => _scores.AsSpan(factor * factors, factors);

    /// <summary>Shears every pair. The factors themselves are left, since they are about to be drawn afresh.</summary>
    public void Take(Span<float> loadings, RandomStream random)
    {
        for (int k = 0; k < _mix.Length; k++)
        {
            _mix[k] = k % (factors + 1) == 0 ? 1 : 0;
        }

        for (int pair = 0; pair < _mix.Length; pair++)
        {
            if (Math.DivRem(pair, factors) is var (target, source) && target != source)
            {
                Shear(target, source, loadings, random);
            }
        }
    }

    private void Shear(int target, int source, Span<float> loadings, RandomStream random)
    {
        Span<double> to = _mix.AsSpan(target * factors, factors);
        Span<double> from = _mix.AsSpan(source * factors, factors);
        for (int j = 0; j < factors; j++)
        {
            _pull[j] = Moments.Dot(from, Information(target)[(j * factors)..]);
        }

        double precision = Moments.Dot(_pull, from);
        double slope = _pull[target] - Moments.Dot(_pull, to) - Moments.Dot(from, Score(target));
        for (int row = 0; row < series * factors; row += factors)
        {
            double loading = loadings[row + target];
            precision = precision + (loading * loading);
            slope = slope + (loading * loadings[row + source]);
        }

        double c = ((1 + reflection) * slope / precision) + (Math.Sqrt((1 - (reflection * reflection)) / precision) * random.NextNormal());
        Moments.AddScaled(c, from, to);
        for (int row = 0; row < series * factors; row += factors)
        {
            loadings[row + source] -= (float)(c * loadings[row + target]);
        }
    }
}
