using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Diagnostics;

/// <summary>
/// The posterior of each day's volatility exp(h/2), in memory that does not grow with the draws: running moments, and a histogram of h.
/// </summary>
/// <remarks>
/// The bins are equal steps of d / (Spread + |d|), where d is the distance from the day's centre. They cover the whole line, so a rough
/// centre and spread from a few early paths are enough. Paths are added in chain order, which makes the sums independent of the width.
/// </remarks>
internal sealed class VolatilityHistogram(int days)
{
    private const int Bins = 128, Tile = 16;
    private const double SpreadInDeviations = 4;

    private readonly float[] _counts = new float[days * Bins];
    private readonly DayState[] _days = [.. Enumerable.Repeat(new DayState { Spread = 1 }, days)];
    private double _totalWeight;

    /// <summary>Sets each day's bins from the paths added so far, and forgets those paths.</summary>
    public void Focus()
    {
        foreach (ref DayState day in _days.AsSpan())
        {
            double mean = day.Offsets / _totalWeight;
            double variance = (day.SquaredOffsets / _totalWeight) - (mean * mean);
            day =
                new() { Centre = (float)(day.Centre + mean), Spread = (float)(SpreadInDeviations * Math.Sqrt(Math.Max(variance, 1e-10))) };
        }

        Array.Clear(_counts);
        _totalWeight = 0;
    }

    /// <summary>Sets a day's bins from a known rough mean and deviation of h, before any path is added.</summary>
    public void PlaceBins(int day, double mean, double deviation) =>
        _days[day] = new() { Centre = (float)mean, Spread = (float)(SpreadInDeviations * deviation) };

    /// <summary>Multiplies the weight of every path added so far.</summary>
    public void Rescale(double factor)
    {
        foreach (ref float count in _counts.AsSpan())
        {
            count *= (float)factor;
        }

        foreach (ref DayState day in _days.AsSpan())
        {
            day.Offsets = day.Offsets * factor;
            day.SquaredOffsets = day.SquaredOffsets * factor;
            day.Ratios = day.Ratios * factor;
            day.SquaredRatios = day.SquaredRatios * factor;
        }

        _totalWeight *= factor;
    }

    /// <summary>
    /// Adds the path h = <paramref name="level"/> + <paramref name="path"/> of the lanes from <paramref name="first"/> on, one per weight.
    /// A path may come in stretches, each with its <paramref name="firstDay"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add<V>(ReadOnlySpan<V> path, V level, int first, ReadOnlySpan<float> weights, int firstDay = 0)
        where V : unmanaged, ILanes<V>
    {
        // Adding 2^23 leaves the nearest integer in the low bits.
        const float Rounder = 1 << 23;
        Span<V> tile = stackalloc V[3 * Tile];
        Span<V> offsets = tile[..Tile];
        Span<V> ratios = tile[Tile..];
        Span<V> bins = tile[(2 * Tile)..];
        int length = Math.Min(path.Length, _days.Length - firstDay);
        for (int start = 0; start < length; start += Tile)
        {
            // The vector work is done for a whole tile first, so that no scattered store has to wait for it.
            Span<DayState> days = _days.AsSpan(firstDay + start, Math.Min(Tile, length - start));
            for (int t = 0; t < days.Length; t++)
            {
                V offset = offsets[t] = path[start + t] + level - days[t].Centre;
                V squashed = offset / (V.Max(offset, -offset) + days[t].Spread);
                ratios[t] = LaneMath.Volatility(offset);
                bins[t] = V.Min(V.Max(V.MultiplyAdd(squashed, Bins / 2, (Bins - 1) / 2f), 0f), Bins - 1) + Rounder;
            }

            for (int t = 0; t < days.Length; t++)
            {
                days[t].Add(Lanes.Floats(offsets.Slice(t, 1))[first..], Lanes.Floats(ratios.Slice(t, 1))[first..], weights);
            }

            for (int t = 0; t < days.Length; t++)
            {
                Span<float> counts = _counts.AsSpan((firstDay + start + t) * Bins, Bins);
                for (int i = 0; i < weights.Length; i++)
                {
                    counts[Lanes.IntAt(ref bins[t], first + i) & (Bins - 1)] += weights[i];
                }
            }
        }

        foreach (float weight in firstDay == 0 ? weights : [])
        {
            _totalWeight += weight;
        }
    }

    /// <summary>Summarises every day, for paths that were recorded less <paramref name="logScale"/>.</summary>
    public VolatilityEstimate[] Summarise(double logScale)
    {
        var estimates = new VolatilityEstimate[_days.Length];
        Span<double> quantiles = stackalloc double[3];
        for (int t = 0; t < estimates.Length; t++)
        {
            DayState day = _days[t];
            double centre = logScale + day.Centre;
            double unit = Math.Exp(centre / 2);
            double mean = day.Ratios / _totalWeight;
            double deviation = Math.Sqrt(Math.Max(0, (day.SquaredRatios / _totalWeight) - (mean * mean)));
            ReadQuantiles(_counts.AsSpan(t * Bins, Bins), [0.025, 0.5, 0.975], quantiles);
            estimates[t] = new()
            {
                Mean = unit * mean,
                StandardDeviation = unit * deviation,
                Q025 = unit * Ratio(quantiles[0], day.Spread),
                Median = unit * Ratio(quantiles[1], day.Spread),
                Q975 = unit * Ratio(quantiles[2], day.Spread),
                MeanLogVariance = centre + (day.Offsets / _totalWeight),
            };
        }

        return estimates;
    }

    private static double Ratio(double position, double spread)
    {
        double squashed = (position / (Bins / 2)) - 1;
        double limit = LaneMath.ExponentLimit * LaneMath.Ln2;
        return Math.Exp(Math.Clamp(spread * squashed / (1 - Math.Abs(squashed)) / 2, -limit, limit));
    }

    /// <summary>Finds ascending quantiles as positions from 0 to <see cref="Bins"/>, taking the mass as even within a bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadQuantiles(ReadOnlySpan<float> counts, ReadOnlySpan<double> probabilities, Span<double> positions)
    {
        double total = 0, below = 0;
        foreach (float count in counts)
        {
            total += count;
        }

        for (int i = 0, bin = 0; i < probabilities.Length; i++)
        {
            double wanted = probabilities[i] * total;
            while (below + counts[bin] < wanted)
            {
                below += counts[bin++];
            }

            positions[i] = bin + ((wanted - below) / counts[bin]);
        }
    }

    /// <summary>The day's bins, and weighted sums of d = h − Centre and of exp(d/2).</summary>
    private struct DayState
    {
        public float Centre, Spread;
        public double Offsets, SquaredOffsets, Ratios, SquaredRatios;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(ReadOnlySpan<float> offsets, ReadOnlySpan<float> ratios, ReadOnlySpan<float> weights)
        {
            double d1 = Offsets;
            double d2 = SquaredOffsets;
            double r1 = Ratios;
            double r2 = SquaredRatios;
            for (int i = 0; i < weights.Length; i++)
            {
                double weight = Lanes.Widen(weights[i]);
                double d = Lanes.Widen(offsets[i]);
                double r = Lanes.Widen(ratios[i]);
                d1 = d1 + (weight * d);
                d2 = d2 + (weight * d * d);
                r1 = r1 + (weight * r);
                r2 = r2 + (weight * r * r);
            }

            Offsets = d1;
            SquaredOffsets = d2;
            Ratios = r1;
            SquaredRatios = r2;
        }
    }
}
