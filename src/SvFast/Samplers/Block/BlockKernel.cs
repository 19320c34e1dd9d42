using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// The passes of the block sampler. Each day has an expansion point, a value of h. Around it the return's log density is expanded to
/// second order and its shock ε to first, which gives a <see cref="LinearDay{V}"/>. A path's log weight is its exact log
/// density less its log density in that linear model.
/// </summary>
internal static class BlockKernel<V, TLink, TTransform>
    where V : unmanaged, ILanes<V>
    where TLink : unmanaged, ILink<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    private const int Tile = 16;

    // The expansion only shapes a proposal. These bounds keep a tiny or a huge return's within single precision.
    private const float LeastCurvature = 0.01f, LargestShock = 100;

    private const float Impossible = -1e20f;

    /// <summary>Writes the linear model around <paramref name="expansionPoints"/>, which are values of h.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Linearise(
        ReadOnlySpan<Day<V>> days, ReadOnlySpan<PooledDay<V>> pools, TLink link, TTransform errors, V ownBeta,
        ReadOnlySpan<V> expansionPoints, Span<LinearDay<V>> destination)
    {
        for (int t = 0; t < days.Length; t++)
        {
            V beta = pools.IsEmpty ? ownBeta : pools[t].Beta;
            V count = pools.IsEmpty ? 1f : pools[t].Count;
            V observed = days[t].Observed;
            V state = link.State(expansionPoints[t], out V slope);
            V z = V.Max(V.Min(days[t].Standardise(expansionPoints[t]), LargestShock), -LargestShock);
            Expansion<V> expansion = errors.Expand(z, beta);
            V curvature = V.Max(expansion.Curvature, LeastCurvature) * slope;
            V shockSlope = expansion.ShockSlope * slope;
            ref LinearDay<V> linear = ref destination[t];
            linear.Observation = (state + (V.MultiplyAdd(z * 0.5f, expansion.Influence, count * -0.5f) / curvature)) & observed;
            linear.Precision = (curvature * slope) & observed;
            linear.Shock = V.MultiplyAdd(shockSlope, state, expansion.Shock) & observed;
            linear.ShockSlope = shockSlope & observed;
        }
    }

    /// <summary>The Kalman filter at a known μ, with the state known to be <paramref name="path"/> on the days that are knots.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Filter(
        ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, ReadOnlySpan<V> knots, ReadOnlySpan<V> path,
        Span<FilteredState<V>> states)
    {
        V mean = 0f;
        V variance = dynamics.StationaryVariance;
        for (int t = 0; t < days.Length; t++)
        {
            ref readonly LinearDay<V> day = ref days[t];
            variance = V.Select(knots[t], 0f, variance / V.MultiplyAdd(day.Precision, variance, 1f));
            mean = V.Select(knots[t], path[t], V.MultiplyAdd(day.Precision * variance, day.Observation - dynamics.Level - mean, mean));
            states[t].Intercept = mean;
            states[t].Loading = 0f;
            states[t].Variance = variance;
            mean = dynamics.Predict(day, mean, dynamics.Transition(day));
            variance = V.MultiplyAdd(dynamics.Transition(day) * dynamics.Transition(day), variance, dynamics.NoiseVariance(day.Missing));
        }
    }

    /// <summary>
    /// A damped Newton step towards the h of <paramref name="mode"/>, clamped so that it cannot overshoot:
    /// <code>
    /// point += damping × clamp(h(mode) − point, −1, 1)
    /// </code>
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void NewtonStep(TLink link, V level, ReadOnlySpan<V> mode, float damping, Span<V> expansionPoints)
    {
        for (int t = 0; t < expansionPoints.Length; t++)
        {
            V step = link.LogVariance(level + mode[t], out _) - expansionPoints[t];
            V clamped = V.Max(V.Min(step, 1f), -1f) & V.LessThan(step * step, float.MaxValue);
            expansionPoints[t] = V.MultiplyAdd(clamped, damping, expansionPoints[t]);
        }
    }

    /// <summary>Writes each day's part of the path's log weight, and returns their sum.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static LaneSum<V> LogWeights(
        ReadOnlySpan<Day<V>> days, ReadOnlySpan<PooledDay<V>> pools, ReadOnlySpan<LinearDay<V>> linear, in Dynamics<V> dynamics,
        TLink link, TTransform errors, ReadOnlySpan<V> path, Span<V> logWeights)
    {
        Debug.Assert(path.Length > days.Length, "The path must run one day past the padded days.");
        Debug.Assert(pools.IsEmpty || pools.Length >= days.Length, "Either every day is pooled or none is.");
        LaneSum<V> total = default;
        V precision = 1f / dynamics.ResidualVariance;
        for (int start = 0; start < days.Length; start += Tile)
        {
            V sum = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                V beta = pools.IsEmpty ? dynamics.Beta : pools[t].Beta;
                V count = pools.IsEmpty ? 1f : pools[t].Count;
                V state = dynamics.Level + path[t];
                V h = link.LogVariance(state, out V valid);
                V deviance = errors.Deviance(days[t].Standardise(h) - beta, count * h, out V shock);
                V eta = path[t + 1] - (dynamics.Phi * path[t]);
                V residual = eta - (dynamics.Leverage * shock);
                V observationError = linear[t].Observation - state;
                V linearResidual = eta - (dynamics.Leverage * (linear[t].Shock - (linear[t].ShockSlope * state)));
                deviance -= linear[t].Precision * observationError * observationError;
                deviance = V.MultiplyAdd((residual - linearResidual) * (residual + linearResidual), precision, deviance);
                V possible = valid & V.LessThan(deviance, -Impossible);
                V logWeight = V.Select(possible, deviance * -0.5f, Impossible) & days[t].Observed;
                logWeights[t] = logWeight;
                sum += logWeight;
            }

            total.Add(sum);
        }

        return total;
    }

    /// <summary>
    /// Accepts or refuses each block between knots by its change of log weight, and returns the number of days that moved, as an integer.
    /// A day's weight involves the next day's state, so a knot's counts towards the block that follows it.
    /// </summary>
    /// <param name="knots">A mask per day, and a last one that is set.</param>
    /// <param name="before">The log weights of <paramref name="path"/>.</param>
    /// <param name="after">Those of <paramref name="proposal"/>. They are overwritten.</param>
    /// <param name="uniforms">A uniform per day, of which a block uses its last day's.</param>
    /// <param name="proposal">The proposed path.</param>
    /// <param name="path">The path, which takes the accepted blocks.</param>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static V AcceptOrReject(
        ReadOnlySpan<V> knots, ReadOnlySpan<V> before, Span<V> after, ReadOnlySpan<V> uniforms, ReadOnlySpan<V> proposal, Span<V> path)
    {
        Debug.Assert(knots.Length > uniforms.Length, "A knot must follow the last day.");
        V sum = 0f;
        V accepted = 0f;
        V moves = V.Int(0);
        for (int t = 0; t < uniforms.Length; t++)
        {
            sum = V.Select(knots[t], 0f, sum) + (after[t] - before[t]);
            after[t] = sum;
        }

        for (int t = uniforms.Length - 1; t >= 0; t--)
        {
            accepted = V.Select(knots[t + 1], LaneMath.Accepts(after[t], uniforms[t]), accepted);
            V moved = V.Select(knots[t], 0f, accepted);
            path[t] = V.Select(moved, proposal[t], path[t]);
            moves = V.SubtractInt(moves, moved);
        }

        return moves;
    }
}
