using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// A factor's error z(ε) as a mixture of normals, so that a portfolio's return is normal given each factor's mixing variable u. With
/// ε = a u + b v for independent standard normals, z is taken as linear in v:
/// <code>z ≈ z(a u) + b z′(κ a u) v      κ = 1 + b² / (2a²)</code>
/// A large ε comes with a u = a² ε, and κ puts the slope midway between the two. The result is shifted and scaled to mean 0 and variance 1.
/// </summary>
internal struct ConditionalError<V, TTransform>
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    // A larger b gives a smoother mixture, and a less exact one.
    private const float B = 0.4f, A = 0.91651514f, Kappa = 1 + (B * B / (2 * A * A));

    private readonly float _mean, _inverseDeviation = 1;
    private readonly TTransform _transform;

    public ConditionalError(in SvParameters parameters)
    {
        _transform = ErrorTransforms.Broadcast<V, TTransform>(parameters);
        double mean = 0;
        double square = 0;
        for (int n = 0; n < GaussHermite.Nodes7.Length; n++)
        {
            double z = Lanes.Get(Given(GaussHermite.Nodes7[n], out V deviation), 0);
            mean += GaussHermite.Weights7[n] * z;
            square += GaussHermite.Weights7[n] * ((z * z) + Lanes.Get(deviation * deviation, 0));
        }

        _mean = (float)mean;
        _inverseDeviation = (float)(1 / Math.Sqrt(square - (mean * mean)));
    }

    /// <summary>The exact error at a shock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Exact(V shock) => _transform.Error(shock, out _);

    /// <summary>−2 log of the exact density of an error, less a constant, and its shock.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Deviance(V error, out V shock) => _transform.Deviance(error, 0f, out shock);

    /// <summary>The error's mean and standard deviation given u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Given(V mixing, out V deviation)
    {
        _transform.Error(mixing * (Kappa * A), out V slope);
        deviation = slope * (B * _inverseDeviation);
        return (Exact(mixing * A) - _mean) * _inverseDeviation;
    }
}
