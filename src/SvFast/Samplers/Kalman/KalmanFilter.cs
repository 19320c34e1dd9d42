using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Filters the linear model for every μ at once (de Jong's augmented filter, 1991). That gives the likelihood with the path integrated
/// out, as a quadratic in μ, and the states from which the score and the smoother work backwards.
/// </summary>
/// <remarks>
/// The predicted x = h − μ is N(a − b μ, P). With λ the day's precision, T its transition and Q its noise variance,
/// <code>
/// C = P / (1 + λP)       e = Observation − a       w = 1 − b       deviance += λ (e − w μ)² / (1 + λP) + log(1 + λP)
/// a ← T (a + λC e) + ρσ Shock       b ← T (b + λC w) + ρσ ShockSlope       P ← T² C + Q
/// </code>
/// P is carried as a ratio N / D, whose recursion is linear. That takes the division off the loop's critical path, and D collects the
/// product of the (1 + λP), so a tile of days needs one logarithm.
/// </remarks>
internal static class KalmanFilter<V>
    where V : unmanaged, ILanes<V>
{
    // Short enough that D stays finite for any σ within its limits.
    private const int Tile = 8;

    /// <summary>Writes <paramref name="states"/> and returns the deviance. The level of <paramref name="dynamics"/> is not used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Deviance Run(ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, Span<FilteredState<V>> states)
    {
        Debug.Assert(states.Length >= days.Length, "Every day needs a filtered state.");
        Deviance deviance = default;
        V a = 0f;
        V b = 0f;
        V numerator = dynamics.StationaryVariance;
        for (int start = 0; start < days.Length; start += Tile)
        {
            V denominator = 1f, squares = 0f, score = 0f, precision = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                ref readonly LinearDay<V> day = ref days[t];
                V nextDenominator = V.MultiplyAdd(day.Precision, numerator, denominator);
                V inverse = 1f / nextDenominator;
                V variance = numerator * inverse;
                V gain = day.Precision * variance;
                V weight = day.Precision * denominator * inverse;
                V transition = dynamics.Transition(day);
                numerator = V.MultiplyAdd(dynamics.NoiseVariance(day.Missing), nextDenominator, transition * transition * numerator);
                denominator = nextDenominator;

                V e = day.Observation - a;
                V w = 1f - b;
                V weighted = e * weight;
                squares = V.MultiplyAdd(e, weighted, squares);
                score = V.MultiplyAdd(w, weighted, score);
                precision = V.MultiplyAdd(w * weight, w, precision);

                ref FilteredState<V> state = ref states[t];
                a = V.MultiplyAdd(gain, e, a);
                b = V.MultiplyAdd(gain, w, b);
                state.Intercept = a;
                state.Loading = b;
                state.Variance = variance;
                a = V.MultiplyAdd(transition, a, dynamics.Leverage * day.Shock);
                b = V.MultiplyAdd(transition, b, dynamics.Leverage * day.ShockSlope);
            }

            numerator /= denominator;
            deviance.Add(squares + LaneMath.Log(denominator), score, precision);
        }

        return deviance;
    }

    /// <summary>A <see cref="LevelDeviance"/> per lane.</summary>
    internal struct Deviance
    {
        private LaneSum<V> _constant, _score, _precision;

        public readonly LevelDeviance this[int lane] => new(_constant[lane], _score[lane], _precision[lane]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(V constant, V score, V precision)
        {
            _constant.Add(constant);
            _score.Add(score);
            _precision.Add(precision);
        }
    }
}
