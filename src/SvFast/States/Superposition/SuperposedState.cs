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
    /// <summary>P 1, the covariance of each component with h, as it was before the last step.</summary>
    public PerComponent<V> Reach;

    private PerComponent<V> _a, _b;
    private PerComponent<PerComponent<V>> _covariance;

    public SuperposedState(ReadOnlySpan<ComponentLanes<V>> components)
    {
        for (int i = 0; i < components.Length; i++)
        {
            _covariance[i][i] = components[i].StationaryVariance;
        }
    }

    /// <summary>Takes in a day. The prediction's error is e − w μ, and the result is 1 + λ var h.</summary>
    [MethodImpl(AggressiveOptimization)]
    public V Step(ReadOnlySpan<ComponentLanes<V>> components, in LinearDay<V> day, out V e, out V w)
    {
        V variance = 0f;
        e = day.Observation;
        w = 1f;
        for (int i = 0; i < components.Length; i++)
        {
            V reach = 0f;
            for (int j = 0; j < components.Length; j++)
            {
                reach += _covariance[i][j];
            }

            Reach[i] = reach;
            variance = variance + reach;
            e = e - _a[i];
            w = w - _b[i];
        }

        V denominator = V.MultiplyAdd(day.Precision, V.Max(variance, 0f), 1f);
        V kept = 1f / denominator;
        V weight = day.Precision * kept;
        V shock = day.Shock - (day.ShockSlope * (day.Observation - (e * kept)));
        V slope = day.ShockSlope * kept;
        V common = V.MultiplyAdd(day.ShockSlope * slope, variance, V.Select(day.Missing, 0f, -1f));
        for (int i = 0; i < components.Length; i++)
        {
            ref readonly ComponentLanes<V> one = ref components[i];
            V gain = Reach[i] * weight;
            V pushed = one.Phi * Reach[i] * slope;
            _a[i] = V.MultiplyAdd(one.Phi, V.MultiplyAdd(gain, e, _a[i]), one.Leverage * shock);
            _b[i] = V.MultiplyAdd(one.Phi, V.MultiplyAdd(gain, w, _b[i]), one.Leverage * slope * w);
            for (int j = 0; j <= i; j++)
            {
                ref readonly ComponentLanes<V> other = ref components[j];
                V carried = (one.Phi * other.Phi * (_covariance[i][j] - (gain * Reach[j]))) - (pushed * other.Leverage);
                V cross = V.MultiplyAdd(one.Leverage, (other.Leverage * common) - (other.Phi * Reach[j] * slope), carried);
                _covariance[i][j] = _covariance[j][i] = i == j ? V.MultiplyAdd(one.Sigma, one.Sigma, cross) : cross;
            }
        }

        return denominator;
    }
}
