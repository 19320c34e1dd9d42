using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Draws the mixture indicators given a path, and in the same pass computes the path's log weight, log w = Σ log f − log g, where f is the
/// exact density and g the mixture's. With e = log y² − h and η = h(t+1) − μ − φ (h(t) − μ), day t contributes
/// <code>
/// f = exp(e/2 − ε²/2) / √2π    × N(η; ρσ ε,                           σ² (1 − ρ²))
/// g = Σ p(j) N(e; m(j), v(j))  × N(η; ρσ d (A(j) + B(j) (e − m(j))),  σ² (1 − ρ²))
/// </code>
/// With volatility in mean, z = y exp(−h/2) and its linear approximation replace ε, the leverage acts on z − β, and each term gains a
/// factor exp(β z).
/// </summary>
/// <remarks>
/// Densities are held in bits, as −log₂ of the density, since the fast exponential is in base 2. A tile of days goes through each stage
/// before the next begins: one day's stages wait on each other, and would leave the core idle.
/// </remarks>
internal sealed class IndicatorKernel<V>(LaneMixture<V> mixture)
    where V : unmanaged, ILanes<V>
{
    // Each day's sum of relative weights is at most the number of components, so a tile's product fits a float.
    private const int Tile = 16;

    // Keeps a threshold off zero, where it would pick the first component however unlikely that is.
    private const float LeastCdfValue = 1f / (1 << 24);

    private readonly int _components = mixture.Count;
    private readonly AlignedBuffer<V> _table = new(Tile * mixture.Count), _minima = new(Tile);

    /// <summary>Replaces each CDF value u by its antithetic value, 1 − u.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Mirror(Span<V> cdfValues)
    {
        foreach (ref V cdfValue in cdfValues)
        {
            cdfValue = V.Max(1f - cdfValue, LeastCdfValue);
        }
    }

    /// <summary>Returns log w, and replaces each of <paramref name="uniforms"/> by an indicator.</summary>
    /// <param name="days">The returns.</param>
    /// <param name="view">The parameters and the path.</param>
    /// <param name="previous">
    /// Empty for independent draws. Otherwise, indicators to draw antithetically to: a uniform point of the previous component's stretch
    /// of the distribution function is mirrored. That move is reversible with respect to the indicator's conditional law.
    /// </param>
    /// <param name="uniforms">A uniform per day on entry; the indicators on return.</param>
    /// <param name="asCdfValues">Returns CDF values, rather than the indicators that they select.</param>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> Draw(
        ReadOnlySpan<Day<V>> days, in PathView<V> view, ReadOnlySpan<V> previous, Span<V> uniforms, bool asCdfValues = false)
    {
        Debug.Assert(view.Moves.Length > days.Length, "The path must run one day past the padded days.");
        Debug.Assert(previous.IsEmpty || previous.Length >= days.Length, "Either every day has a previous indicator or none has.");
        LaneSum<V> logWeight = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            ReadOnlySpan<Day<V>> tile = days.Slice(start, count);
            Span<V> draws = uniforms.Slice(start, count);
            V bits = NegativeLogDensities(tile, view.Dynamics, view.Path.Slice(start, count), view.Moves.Slice(start + 1, count));
            V product = Cumulate(tile, previous.IsEmpty ? [] : previous.Slice(start, count), draws);
            if (asCdfValues)
            {
                ToCdfValues(draws);
            }
            else
            {
                ToIndicators(draws);
            }

            logWeight.Add((bits * LaneMath.Ln2) - LaneMath.Log(product));
        }

        return logWeight;
    }

    /// <summary>
    /// Writes each component's −log₂ density and each day's minimum of those. Returns the sum over the days of minimum + log₂ f.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private V NegativeLogDensities(ReadOnlySpan<Day<V>> days, in Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> next)
    {
        ReadOnlySpan<LaneMixture<V>.DensityTerms> components = mixture.Terms;
        Span<V> table = _table.Span;
        Span<V> minima = _minima.Span;
        V scale = LaneMath.BitsPerDeviate / V.Sqrt(dynamics.ResidualVariance);
        V minusLeverage = -(dynamics.Leverage * scale);
        V bits = 0f;
        V drift = minusLeverage * dynamics.Beta;
        V minusTilt = mixture.Tilt(dynamics.Beta) * -LaneMath.Log2E;
        for (int t = 0; t < days.Length; t++)
        {
            ref readonly Day<V> day = ref days[t];
            V h = path[t] + dynamics.Level;
            V e = day.LogSquare - h;
            V z = day.Standardise(h);
            V eta = (V.MultiplyAdd(-dynamics.Phi, path[t], next[t]) * scale) - drift;
            V exactResidual = V.MultiplyAdd(minusLeverage, z, eta);
            V returnBits = ((z * V.MultiplyAdd(dynamics.Beta, -2f, z)) - e) * (LaneMath.Log2E / 2);
            V exactBits = V.MultiplyAdd(exactResidual, exactResidual, returnBits);

            V signedLeverage = minusLeverage * day.Sign;
            V signedTilt = minusTilt * day.Sign;
            V least = float.MaxValue;
            Span<V> componentBits = table.Slice(t * components.Length, components.Length);
            for (int j = 0; j < components.Length; j++)
            {
                ref readonly LaneMixture<V>.DensityTerms terms = ref components[j];
                V deviate = V.MultiplyAdd(e, terms.Scale, terms.Offset);
                V absoluteShock = V.MultiplyAdd(e, terms.Slope, terms.Intercept);
                V residual = V.MultiplyAdd(signedLeverage, absoluteShock, eta);
                V tilted = V.MultiplyAdd(signedTilt, absoluteShock, terms.Base);
                V termBits = V.MultiplyAdd(deviate, deviate, V.MultiplyAdd(residual, residual, tilted));
                componentBits[j] = termBits;
                least = V.Min(least, termBits);
            }

            minima[t] = least;
            bits += (least - exactBits) & day.Observed;
        }

        return bits;
    }

    /// <summary>
    /// Replaces the −log₂ densities by cumulative weights, relative to the day's largest, and the uniforms by thresholds on those. Returns
    /// the product of the days' totals.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private V Cumulate(ReadOnlySpan<Day<V>> days, ReadOnlySpan<V> previous, Span<V> uniforms)
    {
        Span<V> table = _table.Span;
        Span<V> minima = _minima.Span;
        V product = 1f;
        for (int t = 0; t < days.Length; t++)
        {
            // Component j stretches from j to j + 1 on the scale of `point`, and adds the part of its weight that lies below it.
            V least = minima[t];
            V point = previous.IsEmpty ? 0f : V.IntToFloat(previous[t]) + uniforms[t];
            V total = 0f, below = 0f;
            foreach (ref V slot in table.Slice(t * _components, _components))
            {
                V weight = LaneMath.Exp2OfNegative(least - slot);
                V rest = V.Max(point - 1f, 0f);
                total += weight;
                slot = total;
                below = V.MultiplyAdd(weight, point - rest, below);
                point = rest;
            }

            uniforms[t] = previous.IsEmpty ? uniforms[t] * total : V.Max(total - below, total * LeastCdfValue);
            product *= V.Select(days[t].Observed, total, 1f);
        }

        return product;
    }

    [MethodImpl(AggressiveOptimization)]
    private void ToCdfValues(Span<V> thresholds)
    {
        ReadOnlySpan<V> table = _table.Span;
        for (int t = 0; t < thresholds.Length; t++)
        {
            thresholds[t] /= table[((t + 1) * _components) - 1];
        }
    }

    /// <summary>Replaces each threshold by the first component whose cumulative weight reaches it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ToIndicators(Span<V> thresholds)
    {
        ReadOnlySpan<V> table = _table.Span;
        for (int t = 0; t < thresholds.Length; t++)
        {
            V threshold = thresholds[t];
            V component = V.Int(0);
            foreach (V cumulative in table.Slice(t * _components, _components - 1))
            {
                component = V.SubtractInt(component, V.LessThanInt(cumulative, threshold));
            }

            thresholds[t] = component;
        }
    }
}
