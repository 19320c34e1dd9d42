using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SvFast.Models;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>The state equation's parameters in each lane, in the forms that the kernels use.</summary>
internal struct Dynamics<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>μ, less the log of the series' squared scale.</summary>
    public V Level;

    public V Phi;

    /// <summary>ρσ.</summary>
    public V Leverage;

    /// <summary>σ² (1 − ρ²), the variance of the state's innovation given the day's return.</summary>
    public V ResidualVariance;

    /// <summary>σ² / (1 − φ²).</summary>
    public V StationaryVariance;

    /// <summary>β. The shock ε is y exp(−h/2) less this.</summary>
    public V Beta;

    /// <summary>Finite values for the lanes that hold no chain.</summary>
    public static Dynamics<V> Idle => new() { ResidualVariance = 1f, StationaryVariance = 1f };

    public void Set(int lane, double level, double phi, double sigma, double rho)
    {
        Lanes.At(ref Level, lane) = (float)level;
        Lanes.At(ref Phi, lane) = (float)phi;
        Lanes.At(ref Leverage, lane) = (float)(rho * sigma);
        Lanes.At(ref ResidualVariance, lane) = (float)(sigma * sigma * (1 - (rho * rho)));
        Lanes.At(ref StationaryVariance, lane) = (float)(sigma * sigma / (1 - (phi * phi)));
    }

    /// <summary>A chain's parameters.</summary>
    public void Set(int lane, StateEquation state, in SvParameters values, double logScale)
    {
        (double phi, double sigma, double rho) = state.LeveragedComponent(values);
        Set(lane, values.Mu - logScale, phi, sigma, rho);
        Lanes.At(ref Beta, lane) = (float)values.Beta;
    }

    /// <summary>Whether the Kalman filter would give the same states.</summary>
    public readonly bool FiltersLike(Dynamics<V> other)
    {
        other.Level = Level;
        other.Beta = Beta;
        return MemoryMarshal.AsBytes(new ReadOnlySpan<Dynamics<V>>(in this))
            .SequenceEqual(MemoryMarshal.AsBytes(new Span<Dynamics<V>>(ref other)));
    }

    /// <summary>The coefficient of h(t) in h(t+1), leverage included.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Transition(in LinearDay<V> day) => V.MultiplyAdd(-Leverage, day.ShockSlope, Phi);

    /// <summary>The mean of h(t+1) − μ given h(t) − μ = <paramref name="x"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Predict(in LinearDay<V> day, V x, V transition) =>
        V.MultiplyAdd(transition, x, Leverage * (day.Shock - (day.ShockSlope * Level)));

    /// <summary>The variance of h(t+1) given h(t), where <paramref name="missing"/> masks the lanes without a return.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V NoiseVariance(V missing) => ResidualVariance + ((Leverage * Leverage) & missing);
}
