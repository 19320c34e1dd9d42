using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>A point in <see cref="FullCoordinates{V}"/>, the matrices that follow from it, and one day's equations at that point.</summary>
internal sealed class FullPoint<V>(int p)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _phi = new(p);
    private readonly LaneMatrix<V> _scratch = new(p);

    public FullCoordinates<V> At { get; } = new(p);

    public Span<V> Phi => _phi.Span;

    /// <summary>L itself, without the logarithms on its diagonal.</summary>
    public LaneMatrix<V> Noise { get; } = new(p);

    public LaneMatrix<V> InverseNoise { get; } = new(p);

    /// <summary>U⁻¹, which turns z into e.</summary>
    public LaneMatrix<V> Mixing { get; } = new(p);

    /// <summary>
    /// The Cholesky factor F of Σ, the covariance of y exp(−x/2) and the states' shocks:
    /// <code>
    /// F = | diag(exp(m/2)) U⁻¹   0 |
    ///     | G                    L |
    /// </code>
    /// </summary>
    public LaneMatrix<V> Root { get; } = new(2 * p);

    /// <summary>Computes φ and the matrices from the coordinates.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Unpack()
    {
        Noise.Set(At.Noise);
        Mixing.SetInverse(At.Whitener);
        for (int i = 0; i < p; i++)
        {
            Phi[i] = 1f - (2f / (1f + LaneMath.Exp2(At.Persistence[i] * (2 * LaneMath.Log2E))));
            Noise[i, i] = LaneMath.Exp2(At.Noise[i, i] * LaneMath.Log2E);
            V scale = LaneMath.Volatility(At.Levels[i]);
            for (int j = 0; j <= i; j++)
            {
                Root[i, j] = scale * Mixing[i, j];
            }
        }

        InverseNoise.SetInverse(Noise);
        Root.Quarter(1, 0).Set(At.Leverage);
        Root.Quarter(1, 1).Set(Noise);
    }

    /// <summary>Sets the coordinates to those of another <see cref="Root"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Pack(in LaneMatrix<V> root)
    {
        At.Leverage.Set(root.Quarter(1, 0));
        At.Noise.Set(root.Quarter(1, 1));
        for (int i = 0; i < p; i++)
        {
            At.Levels[i] = LaneMath.Log(root[i, i]) * 2f;
            At.Noise[i, i] = LaneMath.Log(At.Noise[i, i]);
            for (int j = 0; j <= i; j++)
            {
                _scratch[i, j] = root[i, j] / root[i, i];
            }
        }

        At.Whitener.SetInverse(_scratch);
        Unpack();
    }

    /// <summary>Takes another point's coordinates in the lanes of a mask.</summary>
    public void CopyWhere(V mask, FullPoint<V> other)
    {
        Lanes.CopyWhere<V>(mask, other.At.All, At.All);
        Unpack();
    }

    /// <summary>
    /// Writes a day's e and z, and returns its returns' deviance. A missing cell holds its e in place of a return.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public V Standardise(ReadOnlySpan<V> returns, ReadOnlySpan<bool> observed, ReadOnlySpan<V> states, Span<V> e, Span<V> z)
    {
        ReadOnlySpan<V> levels = At.Levels, whitener = At.Whitener.Span;
        V deviance = 0f;
        for (int i = 0; i < e.Length; i++)
        {
            V h = observed[i] ? levels[i] + states[i] : 0f;
            V standardised = returns[i] * LaneMath.InverseVolatility(h);
            e[i] = standardised;
            V shock = standardised + LaneAlgebra.Dot<V>(whitener.Slice(i * e.Length, i), e);
            z[i] = shock;
            deviance += V.MultiplyAdd(shock, shock, h);
        }

        return deviance;
    }

    /// <summary>Writes φ x + G z.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Predict(ReadOnlySpan<V> states, ReadOnlySpan<V> z, Span<V> prediction)
    {
        ReadOnlySpan<V> phi = Phi, leverage = At.Leverage.Span;
        for (int i = 0; i < prediction.Length; i++)
        {
            prediction[i] = V.MultiplyAdd(phi[i], states[i], LaneAlgebra.Dot(z, leverage[(i * z.Length)..]));
        }
    }

    /// <summary>Writes the innovations that lead to the next states: u = L⁻¹ (next − φ x − G z).</summary>
    [MethodImpl(AggressiveOptimization)]
    public void WriteInnovations(ReadOnlySpan<V> states, ReadOnlySpan<V> z, ReadOnlySpan<V> next, Span<V> u)
    {
        ReadOnlySpan<V> inverse = InverseNoise.Span;
        Predict(states, z, u);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = next[i] - u[i];
        }

        for (int i = u.Length - 1; i >= 0; i--)
        {
            u[i] = LaneAlgebra.Dot<V>(u[..(i + 1)], inverse[(i * u.Length)..]);
        }
    }

    /// <summary>
    /// Writes the log density's derivatives by a day's z and e, given that by its prediction φ x + G z:
    /// <code>byZ = G′ byPrediction − z      byE = U′ byZ</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Backpropagate(ReadOnlySpan<V> byPrediction, ReadOnlySpan<V> z, Span<V> byZ, Span<V> byE)
    {
        ReadOnlySpan<V> leverage = At.Leverage.Span, whitener = At.Whitener.Span;
        for (int j = byZ.Length - 1; j >= 0; j--)
        {
            V sum = -z[j];
            V later = 0f;
            for (int i = 0; i < byZ.Length; i++)
            {
                sum = V.MultiplyAdd(leverage[(i * byZ.Length) + j], byPrediction[i], sum);
            }

            for (int i = j + 1; i < byZ.Length; i++)
            {
                later = V.MultiplyAdd(whitener[(i * byZ.Length) + j], byZ[i], later);
            }

            byZ[j] = sum;
            byE[j] = sum + later;
        }
    }

    /// <summary>The log density's derivative by a cell's h = m + x, which is −(1 + e byE) / 2, or zero if the cell is missing.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ByLogVariance(bool observed, V e, V byE) => observed ? V.MultiplyAdd(e, byE, 1f) * -0.5f : 0f;
}
