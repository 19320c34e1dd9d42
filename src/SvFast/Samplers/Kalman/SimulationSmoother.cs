using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Draws the path x = h − μ of the linear model backwards from its filtered states (Carter and Kohn, 1994; Frühwirth-Schnatter, 1994).
/// With N(m, C) the filtered state and N(a, P) the prediction from it, x(t) given x(t+1) is N(m + T C (x(t+1) − a) / P, C Q / P).
/// </summary>
internal static class SimulationSmoother<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Replaces <paramref name="normals"/> by the path that they give. Zeros give the mode.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Draw(
        ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, V lengths, ReadOnlySpan<FilteredState<V>> states, Span<V> normals)
    {
        V x = 0f;
        for (int t = days.Length - 1; t >= 0; t--)
        {
            V intercept = Conditional(days[t], dynamics, V.LessThanInt(V.Int(t), lengths), states[t], out V gain, out V deviation);
            x = V.MultiplyAdd(gain, x, V.MultiplyAdd(deviation, normals[t], intercept));
            normals[t] = x;
        }
    }

    /// <summary>Writes the normals that would give <paramref name="path"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Whiten(
        ReadOnlySpan<LinearDay<V>> days, in Dynamics<V> dynamics, V lengths, ReadOnlySpan<FilteredState<V>> states, ReadOnlySpan<V> path,
        Span<V> normals)
    {
        Debug.Assert(path.Length > days.Length, "The path must run one day past the padded days.");
        for (int t = 0; t < days.Length; t++)
        {
            V intercept = Conditional(days[t], dynamics, V.LessThanInt(V.Int(t), lengths), states[t], out V gain, out V deviation);
            normals[t] = ((path[t] - V.MultiplyAdd(gain, path[t + 1], intercept)) / deviation) & V.LessThanInt(V.Int(t - 1), lengths);
        }
    }

    /// <summary>
    /// The law of x(t) given x(t+1), as N(result + gain x(t+1), deviation²). From a lane's length onwards T is zero, so its path does not
    /// depend on the padding that follows.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static V Conditional(
        in LinearDay<V> day, in Dynamics<V> dynamics, V inside, in FilteredState<V> state, out V gain, out V deviation)
    {
        V transition = dynamics.Transition(day) & inside;
        V noiseVariance = dynamics.NoiseVariance(day.Missing);
        V mean = state.Mean(dynamics.Level);
        V ratio = state.Variance / V.MultiplyAdd(transition * transition, state.Variance, noiseVariance);
        gain = ratio * transition;
        deviation = V.Sqrt(ratio * noiseVariance);
        return mean - (gain * dynamics.Predict(day, mean, transition));
    }
}
