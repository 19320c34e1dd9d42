using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Kernels;

/// <summary>Given the path, a day's z = y exp(−h/2) and the mean of its shock ε. A missing day has a z of zero.</summary>
internal struct StandardDay<V>
    where V : unmanaged, ILanes<V>
{
    public V Z;

    public V Lean;

    public readonly V Observed
    {
        [MethodImpl(AggressiveInlining)]
        get => LaneMath.IsNonzero(Z);
    }
}

/// <summary>
/// Moves the errors' log scales l given the path. Each pass returns the log density of the returns and of the scales' standardised
/// positions u. That is nearly the likelihood with the scales integrated out, so the law's parameter moves freely while u stays.
/// </summary>
internal static class ScaleKernel<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 16;
    private const float Impossible = -1e20f;

    /// <summary>Offers each day the scale of a fresh normal. Replaces <paramref name="normals"/> by the positions of those kept.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static LaneSum<V> Refresh(
        ReadOnlySpan<StandardDay<V>> days, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> uniforms, Span<V> normals, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            V sum = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                ScalePosterior<V> posterior = new(law, days[t].Z, days[t].Lean, precision);
                V old = logScales[t], oldU = posterior.ToNormal(old), u = normals[t], offered = posterior.FromNormal(u, out V valid);
                V before = posterior.LogDensity(law, old, out _), after = posterior.LogDensity(law, offered, out _);
                V accepted = valid & LaneMath.Accepts(V.MultiplyAdd((u - oldU) * (u + oldU), 0.5f, after - before), uniforms[t]);
                (logScales[t], normals[t]) = (V.Select(accepted, offered, old), V.Select(accepted, u, oldU));
                sum += (V.Select(accepted, after, before) + posterior.LogDeviation) & days[t].Observed;
            }

            total.Add(sum);
        }

        return total;
    }

    /// <summary>Writes the scales that have these positions under another law, with every z multiplied by a factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static LaneSum<V> Carry(
        ReadOnlySpan<StandardDay<V>> days, V factor, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> positions, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            V sum = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                ScalePosterior<V> posterior = new(law, days[t].Z * factor, days[t].Lean, precision);
                V l = posterior.FromNormal(positions[t], out V valid), observed = days[t].Observed;
                logScales[t] = l & observed;
                sum += V.Select(valid, posterior.LogDensity(law, l, out _) + posterior.LogDeviation, Impossible) & observed;
            }

            total.Add(sum);
        }

        return total;
    }
}
