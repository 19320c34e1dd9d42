using System.Runtime.CompilerServices;
using SvFast.Filters;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Risk;

/// <summary>
/// The forecast paths of the basic models, with a volatility path in each lane. Only the shocks η are simulated: given them, ε is N(ρη, 1 −
/// ρ²) and the whole sum is normal. Mixing those normals is far more precise in the tail than counting simulated returns.
/// </summary>
internal sealed class BasicForecastPaths<V> : ForecastPaths<V>
    where V : unmanaged, ILanes<V>
{
    private readonly FilterBank _bank;
    private readonly AlignedBuffer<Path> _paths;
    private int _days;

    public BasicForecastPaths(FilterBank bank, ForecastOptions options)
        : base(bank, options)
    {
        _bank = bank;
        _paths = new AlignedBuffer<Path>(Means.Length);
        StateSampler sampler = new StateSampler(bank);
        double logUnit = 2 * Math.Log(Unit);
        for (int i = 0; i < Count; i++)
        {
            (int filter, PathState state) = sampler.Draw((i + Random.NextUniform()) / Count);
            (double mu, double phi, double sigma, double rho) = bank.Filters[filter].Parameters;
            ref Path path = ref _paths.Span[i / V.Count];
            int lane = i % V.Count;
            Lanes.At(ref path.LogVariance, lane) = (float)(mu + state[0] - logUnit);
            Lanes.At(ref path.Intercept, lane) = (float)((1 - phi) * (mu - logUnit));
            Lanes.At(ref path.Phi, lane) = (float)phi;
            Lanes.At(ref path.Sigma, lane) = (float)sigma;
            Lanes.At(ref path.Rho, lane) = (float)rho;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override (double Mean, double Variance) Extend()
    {
        Span<Path> paths = _paths.Span;
        Span<V> means = Means, inverseScales = InverseScales;
        LaneRandom<V>.From(Random).FillNormal(inverseScales);
        V sum = 0f, squares = 0f;
        for (int i = 0; i < paths.Length; i++)
        {
            ref Path path = ref paths[i];
            V eta = inverseScales[i];
            V scale = LaneMath.Exp2(V.Min(path.LogVariance * (LaneMath.Log2E / 2), LaneMath.ExponentLimit / 2));
            V mean = means[i] = V.MultiplyAdd(path.Rho * eta, scale, means[i]);
            path.SumVariance = V.MultiplyAdd(1f - (path.Rho * path.Rho), scale * scale, path.SumVariance);
            path.LogVariance = V.MultiplyAdd(path.Sigma, eta, V.MultiplyAdd(path.Phi, path.LogVariance, path.Intercept));
            inverseScales[i] = 1f / V.Sqrt(path.SumVariance);
            sum = sum + mean;
            squares = squares + V.MultiplyAdd(mean, mean, path.SumVariance);
        }

        Mean = Unit * Lanes.Sum(sum) / Count;
        Variance = Unit * Unit * Lanes.Sum(squares) / Count;
        return (0, ExactVariance(_days++));
    }

    /// <summary>k days on, h is μ + φᵏ (h − μ) plus a normal of variance σ² (1 − φ²ᵏ) / (1 − φ²), whatever the leverage.</summary>
    private double ExactVariance(int days)
    {
        double variance = 0;
        for (int i = 0; i < _bank.Filters.Length; i++)
        {
            SvParameters at = _bank.Filters[i].Parameters;
            PointMasses law = _bank.Filters[i].Prediction;
            double decay = Math.Pow(at.Phi, days);
            double noise = at.StationaryDeviation * at.StationaryDeviation * (1 - (decay * decay));
            variance += _bank.Weights[i] * law.MeanExp(decay)
                * PointMasses.BoundedExp(at.Mu + (decay * (law.Centre - at.Mu)) + (noise / 2));
        }

        return variance;
    }

    private struct Path
    {
        public V LogVariance, SumVariance, Intercept, Phi, Sigma, Rho;
    }
}
