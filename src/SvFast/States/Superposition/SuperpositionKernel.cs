using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>The likelihood and the simulation smoother of the linear model whose state is a <see cref="SuperposedState{V}"/>.</summary>
internal static class SuperpositionKernel<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 8;

    [MethodImpl(AggressiveOptimization)]
    public static KalmanFilter<V>.Deviance Filter(ReadOnlySpan<LinearDay<V>> days, ReadOnlySpan<ComponentLanes<V>> components)
    {
        KalmanFilter<V>.Deviance deviance = default;
        SuperposedState<V> state = new(components);
        for (int start = 0; start < days.Length; start += Tile)
        {
            V product = 1f, squares = 0f, score = 0f, precision = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                V denominator = state.Step(components, days[t], out V e, out V w);
                V weight = days[t].Precision / denominator;
                product *= denominator;
                squares = V.MultiplyAdd(e * weight, e, squares);
                score = V.MultiplyAdd(e * weight, w, score);
                precision = V.MultiplyAdd(w * weight, w, precision);
            }

            deviance.Add(squares + LaneMath.Log(product), score, precision);
        }

        return deviance;
    }

    /// <summary>
    /// Draws a path by Durbin and Koopman's (2002) method: simulate the model, smooth the difference from the data, and add the two.
    /// </summary>
    /// <param name="days">The linear model.</param>
    /// <param name="components">The parameters.</param>
    /// <param name="level">μ.</param>
    /// <param name="normals">One per component, then for each day one per component and one more. They are overwritten.</param>
    /// <param name="gains">Room for one per component and day.</param>
    /// <param name="path">Receives h − μ.</param>
    /// <param name="moves">Receives at t + 1 day t's ρ′η / |ρ|, the standard normal shock that ε is correlated with.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Draw(
        ReadOnlySpan<LinearDay<V>> days, ReadOnlySpan<ComponentLanes<V>> components, V level, Span<V> normals, Span<V> gains, Span<V> path,
        Span<V> moves)
    {
        PerComponent<V> x = default;
        V squaredLeverage = 0f;
        int k = components.Length;
        for (int i = 0; i < k; i++)
        {
            x[i] = V.Sqrt(components[i].StationaryVariance) * normals[i];
            squaredLeverage = V.MultiplyAdd(components[i].Rho, components[i].Rho, squaredLeverage);
        }

        Span<V> noises = normals[k..];
        Simulate(days, components, level, x, 1f / (1f + V.Sqrt(1f - squaredLeverage)), noises, gains);
        PerComponent<V> firstScore = Smooth(days, components, noises, gains);
        for (int i = 0; i < k; i++)
        {
            x[i] = V.MultiplyAdd(components[i].StationaryVariance, firstScore[i], x[i]);
        }

        V inverseLeverage = 1f / V.Sqrt(V.Max(squaredLeverage, 1e-30f));
        for (int t = 0; t < days.Length; t++)
        {
            moves[t + 1] = Advance(components, days[t], level, noises.Slice(t * (k + 1), k), ref x, out path[t]) * inverseLeverage;
        }
    }

    /// <summary>Turns each day's normals into the state's noise and the weighted prediction error, and writes the gains.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Simulate(
        ReadOnlySpan<LinearDay<V>> days, ReadOnlySpan<ComponentLanes<V>> components, V level, PerComponent<V> x, V root, Span<V> noises,
        Span<V> gains)
    {
        SuperposedState<V> state = new(components);
        int k = components.Length;
        for (int t = 0; t < days.Length; t++)
        {
            // I − ρρ′ has the root I − root ρρ′.
            Span<V> noise = noises.Slice(t * (k + 1), k + 1);
            LinearDay<V> day = days[t];
            V projection = 0f;
            for (int i = 0; i < k; i++)
            {
                projection = V.MultiplyAdd(components[i].Rho, noise[i], projection);
            }

            for (int i = 0; i < k; i++)
            {
                noise[i] = components[i].Sigma * (noise[i] - V.Select(day.Missing, 0f, components[i].Rho * root * projection));
            }

            Advance(components, day, level, noise, ref x, out V sum);
            day.Observation -= level + sum + V.Select(day.Missing, 0f, noise[k] / V.Sqrt(day.Precision));
            day.Shock = 0f;
            V weight = day.Precision / state.Step(components, day, out V e, out _);
            noise[k] = weight * e;
            for (int i = 0; i < k; i++)
            {
                gains[(t * k) + i] = weight * state.CovarianceWithSum[i];
            }
        }
    }

    /// <summary>Adds the smoothed noise Q r to each day's, where r ← T′r + 1 (error − gain′ T′r). Returns the first day's r.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static PerComponent<V> Smooth(
        ReadOnlySpan<LinearDay<V>> days, ReadOnlySpan<ComponentLanes<V>> components, Span<V> noises, ReadOnlySpan<V> gains)
    {
        PerComponent<V> r = default;
        int k = components.Length;
        for (int t = days.Length - 1; t >= 0; t--)
        {
            Span<V> noise = noises.Slice(t * (k + 1), k + 1);
            V projection = 0f;
            V error = noise[k];
            for (int i = 0; i < k; i++)
            {
                projection = V.MultiplyAdd(components[i].Leverage, r[i], projection);
            }

            projection = V.Select(days[t].Missing, 0f, projection);
            for (int i = 0; i < k; i++)
            {
                noise[i] += (components[i].Sigma * components[i].Sigma * r[i]) - (components[i].Leverage * projection);
                r[i] = (components[i].Phi * r[i]) - (days[t].ShockSlope * projection);
                error -= gains[(t * k) + i] * r[i];
            }

            for (int i = 0; i < k; i++)
            {
                r[i] += error;
            }
        }

        return r;
    }

    /// <summary>Advances the components by one day. Returns ρ′η, and sets <paramref name="sum"/> to their sum before the step.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Advance(
        ReadOnlySpan<ComponentLanes<V>> components, in LinearDay<V> day, V level, ReadOnlySpan<V> noise, ref PerComponent<V> x, out V sum)
    {
        V total = 0f, combinedShock = 0f;
        for (int i = 0; i < components.Length; i++)
        {
            total += x[i];
        }

        V shock = day.Shock - (day.ShockSlope * (level + total));
        for (int i = 0; i < components.Length; i++)
        {
            V innovation = V.MultiplyAdd(components[i].Leverage, shock, noise[i]);
            x[i] = V.MultiplyAdd(components[i].Phi, x[i], innovation);
            combinedShock += components[i].Rho * innovation / components[i].Sigma;
        }

        sum = total;
        return combinedShock;
    }
}
