using System.Runtime.CompilerServices;
using SvFast.Filters;
using SvFast.Simd;

namespace SvFast.Risk;

/// <summary>The law of the sum of the returns over a horizon that grows a day at a time, in memory that does not grow with it.</summary>
internal abstract class PathCloud : ILossDistribution
{
    public double Mean { get; protected set; }

    public double Variance { get; protected set; }

    public static PathCloud Create(FilterBank bank, ForecastOptions options) => LaneWidths.Common.Create(new Factory(bank, options));

    /// <summary>Adds a day to the sum.</summary>
    public abstract void Extend();

    public abstract LossTail Tail(double loss, bool mirrored);

    private sealed class Factory(FilterBank bank, ForecastOptions options) : ILaneFactory<PathCloud>
    {
        public PathCloud Create<V>()
            where V : unmanaged, ILanes<V> => new PathCloud<V>(bank, options);
    }
}

/// <summary>
/// A volatility path in each lane. Only its shocks η are simulated: given them, ε is N(ρη, 1 − ρ²) and the sum of the returns is normal.
/// Mixing those normals is far more precise in the tail than counting simulated returns.
/// </summary>
internal sealed class PathCloud<V> : PathCloud
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<Path> _paths;
    private readonly AlignedBuffer<V> _weights, _means, _inverseScales;
    private readonly RandomStream _random;
    private readonly double _unit;
    private readonly int _count;

    public PathCloud(FilterBank bank, ForecastOptions options)
    {
        int vectors = (options.Paths + V.Count - 1) / V.Count;
        (_paths, _weights, _means, _inverseScales) = (new(vectors), new(vectors), new(vectors), new(vectors));
        (_random, _unit, _count) = (new(options.Seed, RandomStream.Forecast), Math.Sqrt(bank.Variance), vectors * V.Count);
        _weights.Span.Fill(1f);
        (StateSampler sampler, double logUnit) = (new(bank), 2 * Math.Log(_unit));
        for (int i = 0; i < _count; i++)
        {
            ((double mu, double phi, double sigma, double rho), double h) = sampler.Draw((i + _random.NextUniform()) / _count);
            ref Path path = ref _paths.Span[i / V.Count];
            int lane = i % V.Count;
            Lanes.At(ref path.LogVariance, lane) = (float)(h - logUnit);
            Lanes.At(ref path.Intercept, lane) = (float)((1 - phi) * (mu - logUnit));
            Lanes.At(ref path.Phi, lane) = (float)phi;
            Lanes.At(ref path.Sigma, lane) = (float)sigma;
            Lanes.At(ref path.Rho, lane) = (float)rho;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Extend()
    {
        Span<Path> paths = _paths.Span;
        Span<V> means = _means.Span, inverseScales = _inverseScales.Span;
        LaneRandom<V>.From(_random).FillNormal(inverseScales);
        V sum = 0f, squares = 0f;
        for (int i = 0; i < paths.Length; i++)
        {
            ref Path path = ref paths[i];
            V eta = inverseScales[i], scale = LaneMath.Exp2(V.Min(path.LogVariance * (LaneMath.Log2E / 2), LaneMath.ExponentLimit / 2));
            V mean = means[i] = V.MultiplyAdd(path.Rho * eta, scale, means[i]);
            path.SumVariance = V.MultiplyAdd(1f - (path.Rho * path.Rho), scale * scale, path.SumVariance);
            path.LogVariance = V.MultiplyAdd(path.Sigma, eta, V.MultiplyAdd(path.Phi, path.LogVariance, path.Intercept));
            inverseScales[i] = 1f / V.Sqrt(path.SumVariance);
            (sum, squares) = (sum + mean, squares + V.MultiplyAdd(mean, mean, path.SumVariance));
        }

        (Mean, Variance) = (_unit * Lanes.Sum(sum) / _count, _unit * _unit * Lanes.Sum(squares) / _count);
    }

    public override LossTail Tail(double loss, bool mirrored) =>
        LossTail.OfMixture<V>(loss, _weights.Span, _inverseScales.Span, _means.Span, mirrored ? -1 : 1, _unit, _count);

    /// <summary>In units of the first day's volatility.</summary>
    private struct Path
    {
        public V LogVariance, SumVariance, Intercept, Phi, Sigma, Rho;
    }
}
