using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Draws the mixture indicators given a path, and in the same pass weighs the path: log w = Σ log f − log g, the exact density over the
/// mixture's. With e = log y² − h and η = h(t+1) − μ − φ (h(t) − μ), day t contributes
/// <code>
/// f = exp(e/2 − ε²/2) / √2π    × N(η; ρσ ε,                           σ² (1 − ρ²))
/// g = Σ p(j) N(e; m(j), v(j))  × N(η; ρσ d (A(j) + B(j) (e − m(j))),  σ² (1 − ρ²))
/// </code>
/// With volatility in mean, z = y exp(−h/2) and its line stand for ε, the leverage acts on z − β, and each term gains a factor exp(β z).
/// </summary>
/// <remarks>
/// Densities are handled as costs, −log₂, which is what the fast exponential takes. A tile of days goes through each stage before the
/// next begins: one day's stages wait on each other, and would leave the core idle.
/// </remarks>
internal sealed class IndicatorKernel<V>(LaneMixture<V> mixture)
    where V : unmanaged, ILanes<V>
{
    // Each day's sum of relative weights is at most the number of components, so a tile's product fits a float.
    private const int Tile = 16;

    // Keeps a threshold off zero, where it would pick the first component however unlikely that is.
    private const float LeastShare = 1f / (1 << 24);

    private readonly int _components = mixture.Count;
    private readonly AlignedBuffer<V> _table = new(Tile * mixture.Count), _leastCosts = new(Tile);

    /// <summary>Mirrors shares of the distribution function.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Mirror(Span<V> shares)
    {
        foreach (ref V share in shares)
        {
            share = V.Max(1f - share, LeastShare);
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
    /// <param name="asShares">Leaves the points of the distribution function, rather than the indicators that they pick.</param>
    [MethodImpl(AggressiveOptimization)]
    public LaneSum<V> Draw(
        ReadOnlySpan<Day<V>> days, in PathView<V> view, ReadOnlySpan<V> previous, Span<V> uniforms, bool asShares = false)
    {
        LaneSum<V> logWeight = default;
        for (int start = 0; start < days.Length; start += Tile)
        {
            int count = Math.Min(Tile, days.Length - start);
            ReadOnlySpan<Day<V>> tile = days.Slice(start, count);
            Span<V> draws = uniforms.Slice(start, count);
            V bits = Price(tile, view.Dynamics, view.Path.Slice(start, count), view.Moves.Slice(start + 1, count));
            V product = Accumulate(tile, previous.IsEmpty ? [] : previous.Slice(start, count), draws);
            if (asShares)
            {
                Share(draws);
            }
            else
            {
                Pick(draws);
            }

            logWeight.Add((bits * LaneMath.Ln2) - LaneMath.Log(product));
        }

        return logWeight;
    }

    /// <summary>Writes each component's cost and each day's least. Returns the sum of the least costs less the exact ones.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Price(ReadOnlySpan<Day<V>> days, in Dynamics<V> dynamics, ReadOnlySpan<V> path, ReadOnlySpan<V> next)
    {
        ReadOnlySpan<LaneMixture<V>.CostTerms> components = mixture.Costs;
        Span<V> table = _table.Span, leastCosts = _leastCosts.Span;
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
            V exactMiss = V.MultiplyAdd(minusLeverage, z, eta);
            V exactCost = V.MultiplyAdd(exactMiss, exactMiss, ((z * V.MultiplyAdd(dynamics.Beta, -2f, z)) - e) * (LaneMath.Log2E / 2));

            V signedLeverage = minusLeverage * day.Sign;
            V signedTilt = minusTilt * day.Sign;
            V least = float.MaxValue;
            Span<V> costs = table.Slice(t * components.Length, components.Length);
            for (int j = 0; j < components.Length; j++)
            {
                ref readonly LaneMixture<V>.CostTerms terms = ref components[j];
                V deviate = V.MultiplyAdd(e, terms.Scale, terms.Offset);
                V size = V.MultiplyAdd(e, terms.Slope, terms.Intercept);
                V miss = V.MultiplyAdd(signedLeverage, size, eta);
                V cost = V.MultiplyAdd(deviate, deviate, V.MultiplyAdd(miss, miss, V.MultiplyAdd(signedTilt, size, terms.Base)));
                costs[j] = cost;
                least = V.Min(least, cost);
            }

            leastCosts[t] = least;
            bits += (least - exactCost) & day.Observed;
        }

        return bits;
    }

    /// <summary>Turns costs into cumulative weights, and uniforms into thresholds on them. Returns the product of the totals.</summary>
    [MethodImpl(AggressiveOptimization)]
    private V Accumulate(ReadOnlySpan<Day<V>> days, ReadOnlySpan<V> previous, Span<V> uniforms)
    {
        Span<V> table = _table.Span, leastCosts = _leastCosts.Span;
        V product = 1f;
        for (int t = 0; t < days.Length; t++)
        {
            // Component j stretches from j to j + 1 on the scale of `point`, and adds the part of its weight that lies below it.
            V least = leastCosts[t];
            V point = previous.IsEmpty ? 0f : V.IntToFloat(previous[t]) + uniforms[t];
            V total = 0f, below = 0f;
            foreach (ref V slot in table.Slice(t * _components, _components))
            {
                V weight = LaneMath.Exp2OfNegative(least - slot);
                V rest = V.Max(point - 1f, 0f);
                slot = total += weight;
                below = V.MultiplyAdd(weight, point - rest, below);
                point = rest;
            }

            uniforms[t] = previous.IsEmpty ? uniforms[t] * total : V.Max(total - below, total * LeastShare);
            product *= V.Select(days[t].Observed, total, 1f);
        }

        return product;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Share(Span<V> thresholds)
    {
        ReadOnlySpan<V> table = _table.Span;
        for (int t = 0; t < thresholds.Length; t++)
        {
            thresholds[t] /= table[((t + 1) * _components) - 1];
        }
    }

    /// <summary>Replaces each threshold by the first component whose cumulative weight reaches it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Pick(Span<V> thresholds)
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
