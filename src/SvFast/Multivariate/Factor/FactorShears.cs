using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// A move that adds a multiple c of one factor to another and takes it out of the loadings, which leaves every residual as it is:
/// <code>f(target) ← f(target) + c f(source)      B(i, source) ← B(i, source) − c B(i, target)</code>
/// Given the factors, the loadings could hardly move in this direction. Along it only the priors change, so c is normal (Liu and Sabatti,
/// 2000).
/// </summary>
/// <remarks>Where the factors' errors are not normal, that c is a proposal, which their weight accepts or refuses.</remarks>
internal sealed class FactorShears<V>(int series, int factors, double overrelaxation, FactorErrors<V>? errors)
    where V : unmanaged, ILanes<V>
{
    private readonly double[] _information = new double[factors * factors * factors], _scores = new double[factors * factors];

    // The new factors in terms of the old, row after row.
    private readonly double[] _transform = new double[factors * factors];

    // Σ w f times the new source factor, with the target's weights w.
    private readonly double[] _weightedSource = new double[factors];

    /// <summary>Where the caller puts Σ w f f′ over the days, with the weights w of one factor's row.</summary>
    public Span<double> Information(int factor) => _information.AsSpan(factor * factors * factors, factors * factors);

    /// <summary>Where the caller puts Σ w f (f(factor) − Mean), with the same weights.</summary>
    public Span<double> Score(int factor) => _scores.AsSpan(factor * factors, factors);

    /// <summary>Shears every pair. Normal factors are left as they are, since they are about to be drawn afresh.</summary>
    public void Take(Span<float> loadings, RandomStream random)
    {
        for (int k = 0; k < _transform.Length; k++)
        {
            _transform[k] = k % (factors + 1) == 0 ? 1 : 0;
        }

        for (int pair = 0; pair < _transform.Length; pair++)
        {
            (int target, int source) = Math.DivRem(pair, factors);
            if (target != source)
            {
                Shear(target, source, loadings, random);
            }
        }
    }

    private void Shear(int target, int source, Span<float> loadings, RandomStream random)
    {
        Span<double> to = _transform.AsSpan(target * factors, factors);
        Span<double> from = _transform.AsSpan(source * factors, factors);
        for (int j = 0; j < factors; j++)
        {
            _weightedSource[j] = Moments.Dot(from, Information(target)[(j * factors)..]);
        }

        double precision = Moments.Dot(_weightedSource, from);
        double slope = _weightedSource[target] - Moments.Dot(_weightedSource, to) - Moments.Dot(from, Score(target));
        for (int row = 0; row < series * factors; row += factors)
        {
            double loading = loadings[row + target];
            precision += (loading * loading);
            slope += (loading * loadings[row + source]);
        }

        double c = ((1 + overrelaxation) * slope / precision)
            + (Math.Sqrt((1 - (overrelaxation * overrelaxation)) / precision) * random.NextNormal());
        if (errors?.TryShear(target, source, (float)c, random) == false)
        {
            return;
        }

        Moments.AddScaled(c, from, to);
        for (int row = 0; row < series * factors; row += factors)
        {
            loadings[row + source] -= (float)(c * loadings[row + target]);
        }
    }
}
