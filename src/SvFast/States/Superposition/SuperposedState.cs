using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>A value for each component of a superposition, on the stack.</summary>
[InlineArray(Parameter.MaxComponents)]
internal struct PerComponent<T>
{
    private T _first;
}

/// <summary>One component's parameters in each lane.</summary>
internal struct ComponentLanes<V>
    where V : unmanaged, ILanes<V>
{
    public V Phi, Sigma, Rho, Leverage, StationaryVariance;

    public void Set(int lane, (double Phi, double Sigma, double Rho) values)
    {
        (double phi, double sigma, double rho) = values;
        Lanes.At(ref Phi, lane) = (float)phi;
        Lanes.At(ref Sigma, lane) = (float)sigma;
        Lanes.At(ref Rho, lane) = (float)rho;
        Lanes.At(ref Leverage, lane) = (float)(rho * sigma);
        Lanes.At(ref StationaryVariance, lane) = (float)(sigma * sigma / (1 - (phi * phi)));
    }
}

/// <summary>
/// The state of <see cref="KalmanFilter{V}"/> for h = μ + the sum of several components x, which are predicted to be N(a − b μ, P).
/// With s = ρσ, a day moves them by T = diag φ − ShockSlope s 1′, adds s (Shock − ShockSlope μ), and adds noise of diag σ² − s s′.
/// </summary>
internal struct SuperposedState<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The row sums of P, which are each component's covariance with h, before the last <see cref="Step"/>.</summary>
    public PerComponent<V> CovarianceWithSum;

    private PerComponent<V> _a, _b;
    private PerComponent<PerComponent<V>> _covariance;

    public SuperposedState(ReadOnlySpan<ComponentLanes<V>> components)
    {
        for (int i = 0; i < components.Length; i++)
        {
            _covariance[i][i] = components[i].StationaryVariance;
        }
    }

    /// <summary>
    /// One Kalman update and prediction. The prediction error is e − w μ. Returns 1 + λ var h, where λ is the day's precision.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public V Step(ReadOnlySpan<ComponentLanes<V>> components, in LinearDay<V> day, out V e, out V w)
    {
        V variance = 0f;
        e = day.Observation;
        w = 1f;
        for (int i = 0; i < components.Length; i++)
        {
            V rowSum = 0f;
            for (int j = 0; j < components.Length; j++)
            {
                rowSum += _covariance[i][j];
            }

            CovarianceWithSum[i] = rowSum;
            variance += rowSum;
            e -= _a[i];
            w -= _b[i];
        }

        V denominator = V.MultiplyAdd(day.Precision, V.Max(variance, 0f), 1f);
        V varianceRatio = 1f / denominator;
        V weight = day.Precision * varianceRatio;
        V shock = day.Shock - (day.ShockSlope * (day.Observation - (e * varianceRatio)));
        V slope = day.ShockSlope * varianceRatio;
        V leverageFactor = V.MultiplyAdd(day.ShockSlope * slope, variance, V.Select(day.Missing, 0f, -1f));
        for (int i = 0; i < components.Length; i++)
        {
            ref readonly ComponentLanes<V> one = ref components[i];
            V gain = CovarianceWithSum[i] * weight;
            V leverageCovariance = one.Phi * CovarianceWithSum[i] * slope;
            _a[i] = V.MultiplyAdd(one.Phi, V.MultiplyAdd(gain, e, _a[i]), one.Leverage * shock);
            _b[i] = V.MultiplyAdd(one.Phi, V.MultiplyAdd(gain, w, _b[i]), one.Leverage * slope * w);
            for (int j = 0; j <= i; j++)
            {
                ref readonly ComponentLanes<V> other = ref components[j];
                V filtered = _covariance[i][j] - (gain * CovarianceWithSum[j]);
                V propagated = (one.Phi * other.Phi * filtered) - (leverageCovariance * other.Leverage);
                V leverageTerm = (other.Leverage * leverageFactor) - (other.Phi * CovarianceWithSum[j] * slope);
                V cross = V.MultiplyAdd(one.Leverage, leverageTerm, propagated);
                V covariance = i == j ? V.MultiplyAdd(one.Sigma, one.Sigma, cross) : cross;
                _covariance[j][i] = covariance;
                _covariance[i][j] = covariance;
            }
        }

        return denominator;
    }
}
