using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>A residual or a factor in each lane: the normal law of its state x, and its part in a day's expectation propagation.</summary>
/// <remarks>
/// The day's log variance is t = x + o, where the offset o is normal, and is zero unless the day has a shared scale. The component's value
/// enters the other components' calculations as a normal law, its site.
/// </remarks>
internal struct Component<V>
    where V : unmanaged, ILanes<V>
{
    private const int Nodes = 7;

    // These keep a wild return within single precision.
    private const float LargestState = 40, LargestSquare = 1e30f;

    // The noise is at least this share of the site's variance, or rounding would swamp the difference between a and the value.
    private const float LeastNoise = 1e-5f;

    // Var score counts for at most this share of E precision. In a heavy tail it would otherwise make a site's variance negative.
    private const float MostScatter = 0.5f;

    /// <summary>The parameters of x ← φ x + leverage ε + √noise u, and the value's in-mean coefficient.</summary>
    public V Phi, Leverage, NoiseVariance, Beta;

    /// <summary>The law of the coming day's x.</summary>
    public V Mean, Variance;

    public V OffsetMean, OffsetVariance;

    public V SiteMean, SiteVariance, LeastSiteVariance;

    /// <summary>A mask of the lanes that the day's returns say anything about.</summary>
    public V IsSeen;

    /// <summary>The posterior mean and variance of t less its prior mean.</summary>
    public V Shift, ShiftVariance;

    private V _spread, _nextMean, _nextVariance, _deviance, _height;

    /// <summary>
    /// −2 log of the factor by which the component's true law changes the day's density from that under the site before the last
    /// <see cref="Match"/>.
    /// </summary>
    public readonly V Correction => _deviance - (LaneMath.Log(_height) * 2f);

    /// <summary>Sets the site to the value's typical law, and the quadrature to the prior of t.</summary>
    [MethodImpl(AggressiveInlining)]
    public void BeginDay()
    {
        V volatility = LaneMath.Volatility(Mean + OffsetMean);
        SiteMean = Beta * volatility;
        SiteVariance = V.Max(volatility * volatility, LeastSiteVariance);
        Shift = 0f;
        _spread = V.Sqrt(Variance + OffsetVariance);
    }

    /// <summary>
    /// Takes in the moments of the value under all the sites, and matches this site to what the others say. Returns how far the posterior
    /// mean of t moved, in prior deviations.
    /// </summary>
    /// <remarks>
    /// Without its site the value is N(a, c). The posterior of t given that is summed on Gauss-Hermite nodes, which are centred where the
    /// last call found it. With means under that posterior, the new site N(n, v) has
    /// <code>1 / (v + c) = E precision − Var score      (a − n) / (v + c) = E score</code>
    /// which gives the value its true posterior mean and variance.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public V Match<TTransform>(V valueMean, V valueVariance, ref TTransform transform)
        where TTransform : unmanaged, IErrorTransform<V>
    {
        const float LeastRest = 1e-6f, Unseen = 1e8f;
        V rest = V.Max(1f - (valueVariance / SiteVariance), LeastRest);
        V c = V.Select(IsSeen, V.Max(valueVariance / rest, SiteVariance * LeastNoise), SiteVariance * Unseen);
        V gap = ((valueMean - SiteMean) / rest) & IsSeen;
        V a = SiteMean + gap;
        V prior = Variance + OffsetVariance;
        V inversePrior = 1f / prior;
        NodeValues values = default;
        V least = LargestSquare;
        for (int n = 0; n < Nodes; n++)
        {
            float node = GaussHermite.Nodes7[n];
            V shift = V.MultiplyAdd(_spread, node, Shift);
            V volatility = LaneMath.Volatility(LaneMath.Clamp(Mean + OffsetMean + shift, LargestState));
            ref NoisyValue<V> value = ref values[n];
            value = TTransform.IsIdentity
                ? NoisyValue<V>.OfNormal(a, c, volatility, Beta)
                : NoisyValue<V>.Of(a, c, volatility, ref transform);
            value.Square = V.MultiplyAdd(shift * inversePrior, shift, V.Min(value.Square, LargestSquare) - (node * node));
            least = V.Min(least, value.Square);
        }

        // The next state's mean is linear in t and ε. It is taken less φ times the mean of x.
        V gain = Variance * inversePrior;
        V total = 0f, precision = 0f, share = 0f, score = 0f, scoreSquare = 0f, first = 0f, second = 0f, next = 0f, nextSquare = 0f;
        for (int n = 0; n < Nodes; n++)
        {
            ref readonly NoisyValue<V> value = ref values[n];
            float node = GaussHermite.Nodes7[n];
            V weight = LaneMath.Exp2OfNegative((least - value.Square) * (LaneMath.Log2E / 2)) * value.Height * GaussHermite.Weights7[n];
            V step = V.MultiplyAdd(Phi * gain * _spread, node, Leverage * value.Shock);
            total += weight;
            precision = V.MultiplyAdd(weight, value.Precision, precision);
            share = V.MultiplyAdd(weight, value.Precision * value.Variance, share);
            score = V.MultiplyAdd(weight, value.Score, score);
            scoreSquare = V.MultiplyAdd(weight * value.Score, value.Score, scoreSquare);
            first = V.MultiplyAdd(weight, node, first);
            second = V.MultiplyAdd(weight, node * node, second);
            next = V.MultiplyAdd(weight, step, next);
            nextSquare = V.MultiplyAdd(weight, V.MultiplyAdd(step, step, Leverage * Leverage * value.ShockVariance), nextSquare);
        }

        V inverseTotal = 1f / total;
        next *= inverseTotal;
        _nextMean = V.MultiplyAdd(Phi, V.MultiplyAdd(gain, Shift, Mean), next);
        _nextVariance =
            V.Max((nextSquare * inverseTotal) - (next * next), 0f) + V.MultiplyAdd(Phi * Phi, gain * OffsetVariance, NoiseVariance);
        _deviance = least - (gap * gap / (SiteVariance + c));
        _height = total * _spread * V.Sqrt((SiteVariance + c) * inversePrior);
        score *= inverseTotal;
        V scatter = V.Min(V.Max(scoreSquare - (score * score * total), 0f), precision * MostScatter);
        SiteVariance = V.Max(V.MultiplyAdd(c, scatter, share) / (precision - scatter), LeastSiteVariance);
        SiteMean = a - (score * (SiteVariance + c));
        return Recentre(first * inverseTotal, second * inverseTotal) * V.Sqrt(inversePrior);
    }

    /// <summary>Moves the law of x to the next day.</summary>
    [MethodImpl(AggressiveInlining)]
    public void EndDay() => SetLaw(_nextMean, _nextVariance);

    /// <summary>Sets the law of x, within the range that the quadrature can follow.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetLaw(V mean, V variance)
    {
        const float LeastVariance = 1e-10f, LargestVariance = 25;
        Mean = LaneMath.Clamp(mean, LargestState);
        Variance = V.Min(V.Max(variance, LeastVariance), LargestVariance);
    }

    /// <summary>
    /// Moves the nodes to the posterior, given its first two moments on them, and returns how far they moved. A posterior beyond the last
    /// node would seem to have no spread, so a long move widens the nodes instead.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private V Recentre(V first, V second)
    {
        const float Widening = 0.2f, LeastNarrowing = 0.1f;
        V variance = V.Max(second - (first * first), 0f);
        V move = first * _spread;
        V before = _spread;
        Shift += move;
        ShiftVariance = variance * _spread * _spread;
        _spread *= V.Sqrt(V.Max(V.MultiplyAdd(first * Widening, first, variance), LeastNarrowing));
        return V.Max(LaneMath.Abs(move), LaneMath.Abs(_spread - before) * 0.25f);
    }

    [InlineArray(Nodes)]
    private struct NodeValues
    {
        private NoisyValue<V> _first;
    }
}
