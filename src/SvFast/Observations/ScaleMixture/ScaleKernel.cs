using System.Runtime.CompilerServices;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// Updates each day's log scale l = log λ given the path. <see cref="ScalePosterior{V}"/> maps l to a standardised value u, which is nearly
/// standard normal given the return. Each pass returns log p(y, u). That is nearly the likelihood with the scales integrated out, so the
/// law's parameter mixes well when it is updated with u held fixed.
/// </summary>
/// <remarks>A tile of days goes through each stage in turn. One loop over them all is more than the JIT will inline.</remarks>
internal sealed class ScaleKernel<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 16;
    private const float Impossible = -1e20f;

    private readonly AlignedBuffer<ScalePosterior<V>> _posteriors = new(Tile);
    private readonly AlignedBuffer<V> _proposed = new(Tile);
    private readonly AlignedBuffer<V> _currentLogDensities = new(Tile);
    private readonly AlignedBuffer<V> _proposedLogDensities = new(Tile);

    /// <summary>
    /// An independence Metropolis-Hastings step for each day, whose proposal is the l with u = the day's normal. Replaces
    /// <paramref name="normals"/> by the u of the scales that are kept.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> DrawScales(
        ReadOnlySpan<StandardDay<V>> days, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> uniforms, Span<V> normals, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            Span<V> proposed = _proposed.Span[..count];
            Span<V> proposedLogDensities = _proposedLogDensities.Span[..count];
            Approximate(days.Slice(start, count), 1f, law, precision);
            ToLogScales(normals.Slice(start, count), proposed, proposedLogDensities);
            AddLogDensities(law, proposed, proposedLogDensities);
            _currentLogDensities.Span.Clear();
            AddLogDensities(law, logScales.Slice(start, count), _currentLogDensities.Span);
            AcceptOrReject(uniforms.Slice(start, count), normals.Slice(start, count), logScales.Slice(start, count));
            total.Add(SumLogDensities(days.Slice(start, count), logScales[start..]));
        }

        return total;
    }

    /// <summary>Writes the l that has each day's u under another law, with every z multiplied by <paramref name="factor"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> Transport(
        ReadOnlySpan<StandardDay<V>> days, V factor, in ScaleLaw<V> law, V precision, ReadOnlySpan<V> standardised, Span<V> logScales)
    {
        LaneSum<V> total = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            Approximate(days.Slice(start, count), factor, law, precision);
            ToLogScales(standardised.Slice(start, count), logScales[start..], _proposedLogDensities.Span);
            AddLogDensities(law, logScales.Slice(start, count), _proposedLogDensities.Span);
            total.Add(SumLogDensities(days.Slice(start, count), logScales[start..]));
        }

        return total;
    }

    /// <summary>Fits each day's approximation to the conditional posterior of l.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Approximate(ReadOnlySpan<StandardDay<V>> days, V factor, in ScaleLaw<V> law, V precision)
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

    /// <summary>Writes the l for each u, and starts its log density at zero, or at <see cref="Impossible"/> if u has no l.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void ToLogScales(ReadOnlySpan<V> standardised, Span<V> logScales, Span<V> logDensities)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        for (int t = 0; t < standardised.Length; t++)
        {
            logScales[t] = posteriors[t].FromNormal(standardised[t], out V valid);
            logDensities[t] = V.Select(valid, 0f, Impossible);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddLogDensities(in ScaleLaw<V> law, ReadOnlySpan<V> logScales, Span<V> logDensities)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        for (int t = 0; t < logScales.Length; t++)
        {
            logDensities[t] += posteriors[t].LogDensity(law, logScales[t], out _);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AcceptOrReject(ReadOnlySpan<V> uniforms, Span<V> normals, Span<V> logScales)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        Span<V> proposed = _proposed.Span;
        Span<V> currentLogDensities = _currentLogDensities.Span;
        Span<V> proposedLogDensities = _proposedLogDensities.Span;
        for (int t = 0; t < uniforms.Length; t++)
        {
            V old = posteriors[t].ToNormal(logScales[t]);
            V u = normals[t];
            V logRatio = V.MultiplyAdd((u - old) * (u + old), 0.5f, proposedLogDensities[t] - currentLogDensities[t]);
            V accepted = LaneMath.Accepts(logRatio, uniforms[t]);
            logScales[t] = V.Select(accepted, proposed[t], logScales[t]);
            normals[t] = V.Select(accepted, u, old);
            proposedLogDensities[t] = V.Select(accepted, proposedLogDensities[t], currentLogDensities[t]);
        }
    }

    /// <summary>The tile's log density. It also clears the scales of the missing days.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private V SumLogDensities(ReadOnlySpan<StandardDay<V>> days, Span<V> logScales)
    {
        ReadOnlySpan<ScalePosterior<V>> posteriors = _posteriors.Span;
        ReadOnlySpan<V> logDensities = _proposedLogDensities.Span;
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
