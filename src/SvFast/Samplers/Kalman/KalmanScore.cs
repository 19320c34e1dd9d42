using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The gradient of the linear model's log likelihood, by one backward pass over the filtered states (Koopman and Shephard, 1992).
/// Averaged over μ's conditional posterior, as here, it is the gradient of the likelihood with μ integrated out.
/// </summary>
/// <remarks>
/// r is the derivative with respect to tomorrow's predicted mean, and N its information. With N(m, C) the filtered state,
/// <code>
/// ∂/∂Q = (r² − N) / 2        ∂/∂T = r m + T C (r² − N)        ∂/∂intercept = r
/// r ← λ (Observation − μ − m) + T (1 − λC) r                  N ← λ (1 − λC) + T² (1 − λC)² N
/// </code>
/// m and r are linear in μ: meanSlope and rSlope are −∂m/∂μ and −∂r/∂μ times μ's standard deviation, and give the average's covariances.
/// Plain float sums suffice: the gradient only shapes a proposal, and no error in it can bias the chain.
/// </remarks>
internal struct KalmanScore<V>
    where V : unmanaged, ILanes<V>
{
    // Derivatives by φ and by ρσ; twice those by the noise variance of all days, by that of the missing days, and by the first variance.
    private V _phi, _leverage, _noise, _missingNoise, _start;

    /// <summary>The score for μ ~ N(the level of <paramref name="dynamics"/>, <paramref name="levelDeviation"/>²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static KalmanScore<V> Run(
        ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, V levelDeviation, ReadOnlySpan<FilteredState<V>> states)
    {
        V r = 0f, rSlope = 0f, information = 0f, byPhi = 0f, byLeverage = 0f, byNoise = 0f, byMissingNoise = 0f;
        for (int t = days.Length - 1; t >= 0; t--)
        {
            ref readonly LinearDay<V> day = ref days[t];
            ref readonly FilteredState<V> state = ref states[t];
            V transition = dynamics.Transition(day);
            V mean = state.Mean(dynamics.Level);
            V meanSlope = state.Loading * levelDeviation;
            V excess = V.MultiplyAdd(r, r, rSlope * rSlope) - information;
            V byTransition = V.MultiplyAdd(transition * state.Variance, excess, V.MultiplyAdd(r, mean, rSlope * meanSlope));
            V bySlope = V.MultiplyAdd(levelDeviation, rSlope, -byTransition) - (r * dynamics.Level);
            byPhi += byTransition;
            byLeverage += V.MultiplyAdd(day.Shock, r, day.ShockSlope * bySlope);
            byNoise += excess;
            byMissingNoise += excess & day.Missing;

            V varianceRatio = 1f - (day.Precision * state.Variance);
            V errorTransition = transition * varianceRatio;
            r = V.MultiplyAdd(errorTransition, r, day.Precision * (day.Observation - dynamics.Level - mean));
            rSlope = V.MultiplyAdd(errorTransition, rSlope, day.Precision * (levelDeviation - meanSlope));
            information = V.MultiplyAdd(errorTransition * errorTransition, information, day.Precision * varianceRatio);
        }

        V byStart = V.MultiplyAdd(r, r, rSlope * rSlope) - information;
        return new() { _phi = byPhi, _leverage = byLeverage, _noise = byNoise, _missingNoise = byMissingNoise, _start = byStart };
    }

    /// <summary>One lane's derivatives by φ, σ and ρ, through the chain rule.</summary>
    public readonly (double Phi, double Sigma, double Rho) At(int lane, double phi, double sigma, double rho)
    {
        double leverage = Lanes.Get(_leverage, lane);
        double all = Lanes.Get(_noise, lane);
        double observed = all - Lanes.Get(_missingNoise, lane);
        double start = Lanes.Get(_start, lane) * sigma / (1 - (phi * phi));
        return (
            Lanes.Get(_phi, lane) + (start * sigma * phi / (1 - (phi * phi))),
            (rho * leverage) + (sigma * (all - (rho * rho * observed))) + start,
            sigma * (leverage - (sigma * rho * observed)));
    }
}
