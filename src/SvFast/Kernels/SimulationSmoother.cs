using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Kernels;

/// <summary>
/// Draws the path x = h − μ of the linear model backwards from its filtered states (Carter and Kohn, 1994; Frühwirth-Schnatter, 1994).
/// With N(m, C) the filtered state and N(a, P) the prediction from it, x(t) given x(t+1) is N(m + T C (x(t+1) − a) / P, C Q / P).
/// </summary>
internal static class SimulationSmoother<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Replaces <paramref name="normals"/> by the path that they give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Draw(
        ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, V lengths, ReadOnlySpan<FilteredState<V>> states, Span<V> normals)
    {
        V x = 0f, index = V.Int(days.Length);
        for (int t = days.Length - 1; t >= 0; t--)
        {
            ref readonly LinearDay<V> day = ref days[t];
            ref readonly FilteredState<V> state = ref states[t];

            // From a lane's length onwards T is zero, which cuts its path loose from however much padding follows.
            index = V.AddInt(index, V.Int(-1));
            V transition = dynamics.Transition(day) & V.LessThanInt(index, lengths), noiseVariance = dynamics.NoiseVariance(day.Missing);
            V mean = state.Mean(dynamics.Level);
            V predicted = V.MultiplyAdd(transition, mean, dynamics.Leverage * (day.Shock - (day.ShockSlope * dynamics.Level)));
            V ratio = state.Variance / V.MultiplyAdd(transition * transition, state.Variance, noiseVariance), gain = ratio * transition;
            normals[t] = x = V.MultiplyAdd(gain, x, V.MultiplyAdd(V.Sqrt(ratio * noiseVariance), normals[t], mean - (gain * predicted)));
        }
    }
}
