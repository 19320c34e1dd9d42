using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Moves the errors' log scales l given the path. Each pass returns the log density of the returns and of the scales' standardised
/// positions u. That is nearly the likelihood with the scales integrated out, so the law's parameter moves freely while u stays.
/// </summary>
/// <remarks>A tile of days goes through each stage in turn. One loop over them all is more than the JIT will inline.</remarks>
internal sealed class ScaleKernel<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 16;
    private const float Impossible = -1e20f;

    private readonly AlignedBuffer<ScalePosterior<V>> _posteriors = new(Tile);
    private readonly AlignedBuffer<V> _offered = new(Tile), _before = new(Tile), _after = new(Tile);

    /// <summary>Offers each day the scale of a fresh normal. Replaces <paramref name="normals"/> by the positions of those kept.</summary>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> Refresh(
        ReadOnlySpan<StandardDay<V>> days, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> uniforms, Span<V> normals, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            Span<V> offered = _offered.Span[..count];
            Span<V> after = _after.Span[..count];
            Locate(days.Slice(start, count), 1f, law, precision);
            Place(normals.Slice(start, count), offered, after);
            Weigh(law, offered, after);
            _before.Span.Clear();
            Weigh(law, logScales.Slice(start, count), _before.Span);
            Decide(uniforms.Slice(start, count), normals.Slice(start, count), logScales.Slice(start, count));
            total.Add(Sum(days.Slice(start, count), logScales[start..]));
        }

        return total;
    }

    /// <summary>Writes the scales that have these positions under another law, with every z multiplied by a factor.</summary>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> Carry(
        ReadOnlySpan<StandardDay<V>> days, V factor, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> positions, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            Locate(days.Slice(start, count), factor, law, precision);
            Place(positions.Slice(start, count), logScales[start..], _after.Span);
            Weigh(law, logScales.Slice(start, count), _after.Span);
            total.Add(Sum(days.Slice(start, count), logScales[start..]));
        }

        return total;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Locate(ReadOnlySpan<StandardDay<V>> days, V factor, in ScaleLaw<V> law, V precision)
    {
        Span<ScalePosterior<V>> posteriors = _posteriors.Span[..days.Length];
        for (int t = 0; t < days.Length; t++)
        {
            posteriors[t].Guess(law, days[t].Z * factor, days[t].ShockMean, precision);
        }

        for (int step = 0; step < law.Refinements; step++)
        {
            foreach (ref ScalePosterior<V> posterior in posteriors)
            {
                posterior.Refine(law);
            }
        }
    }

    /// <summary>Writes the scales at some positions, and a log density of zero for those that exist.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Place(ReadOnlySpan<V> positions, Span<V> logScales, Span<V> logDensities)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        for (int t = 0; t < positions.Length; t++)
        {
            logScales[t] = posteriors[t].FromNormal(positions[t], out V valid);
            logDensities[t] = V.Select(valid, 0f, Impossible);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Weigh(in ScaleLaw<V> law, ReadOnlySpan<V> logScales, Span<V> logDensities)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        for (int t = 0; t < logScales.Length; t++)
        {
            logDensities[t] += posteriors[t].LogDensity(law, logScales[t], out _);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Decide(ReadOnlySpan<V> uniforms, Span<V> normals, Span<V> logScales)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        Span<V> offered = _offered.Span, before = _before.Span, after = _after.Span;
        for (int t = 0; t < uniforms.Length; t++)
        {
            V old = posteriors[t].ToNormal(logScales[t]);
            V u = normals[t];
            V accepted = LaneMath.Accepts(V.MultiplyAdd((u - old) * (u + old), 0.5f, after[t] - before[t]), uniforms[t]);
            logScales[t] = V.Select(accepted, offered[t], logScales[t]);
            normals[t] = V.Select(accepted, u, old);
            after[t] = V.Select(accepted, after[t], before[t]);
        }
    }

    /// <summary>The tile's log density. It also clears the scales of the missing days.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private V Sum(ReadOnlySpan<StandardDay<V>> days, Span<V> logScales)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        ReadOnlySpan<V> logDensities = _after.Span;
        V sum = 0f, product = 1f;
        for (int t = 0; t < days.Length; t++)
        {
            V observed = days[t].Observed;
            logScales[t] &= observed;
            sum += logDensities[t] & observed;

            // Each deviation lies between about 0.001 and 3. Scaled by 16, a tile's product fits a float.
            product *= V.Select(observed, posteriors[t].Deviation * 16f, 1f);
        }

        return sum + LaneMath.Log(product);
    }
}
