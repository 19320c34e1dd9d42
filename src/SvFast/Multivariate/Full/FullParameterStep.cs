using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Full;

/// <summary>
/// Draws Σ and then φ given the path. Each is proposed from its likelihood, an inverse-Wishart and a normal, and accepted by its prior.
/// </summary>
internal sealed class FullParameterStep<V>(FullChains<V> chains)
    where V : unmanaged, ILanes<V>
{
    private readonly int _p = chains.Series, _d = 2 * chains.Series;
    private readonly LaneMatrix<V> _scatter = new(2 * chains.Series), _bartlett = new(2 * chains.Series);
    private readonly LaneMatrix<V> _first = new(2 * chains.Series), _second = new(2 * chains.Series);
    private readonly LaneMatrix<V> _information = new(chains.Series), _precision = new(chains.Series);
    private readonly AlignedBuffer<V> _score = new(chains.Series), _change = new(chains.Series);

    /// <summary>Returns the mask of the chains whose Σ moved.</summary>
    public V Take()
    {
        V moved = DrawCovariance();
        DrawPersistence();
        return moved;
    }

    /// <summary>
    /// Proposes Σ = F F′ from its inverse-Wishart likelihood. With K K′ the scatter matrix of the shocks (z, u), and A the Bartlett factor
    /// of a standard Wishart,
    /// <code>F ← F K A⁻¹</code>
    /// The shocks are whitened, so their scatter is near a multiple of the identity, which suits single precision.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private V DrawCovariance()
    {
        _scatter.Span.Clear();
        for (int t = 0; t < chains.Days; t++)
        {
            chains.EvaluateDay(chains.Path, t, withGradient: false);
            LaneAlgebra.AddOuter<V>(chains.Shocks, chains.Shocks, _scatter.Span, isLower: true);
        }

        chains.NextRandom().FillNormal(_bartlett.Span);
        for (int k = 0; k < _d; k++)
        {
            for (int lane = 0; lane < chains.Chains.Length; lane++)
            {
                double logHalf = chains.Chains[lane].Random.NextLogGamma((chains.Days - _d + 1 + k) / 2.0);
                Lanes.At(ref _bartlett[k, k], lane) = (float)Math.Sqrt(2 * Math.Exp(logHalf));
            }
        }

        FullPoint<V> current = chains.Current;
        FullPoint<V> proposed = chains.ResetProposal();
        _second.SetProduct(_scatter.Factorise(), _first.SetInverse(_bartlett));
        proposed.Pack(_first.SetProduct(current.Root, _second));
        V growth = FullPrior<V>.LogDeterminant(proposed.At) - FullPrior<V>.LogDeterminant(current.At);
        V accepted = chains.Accepts(V.MultiplyAdd(growth, _p + 0.5f, chains.Prior.LogDensity(proposed) - chains.Prior.LogDensity(current)));

        // A missing cell stores its e. This move keeps the return behind it fixed, so e must follow the new level.
        for (int cell = 0; cell < chains.Observed.Length; cell++)
        {
            if (!chains.Observed[cell])
            {
                V levelChange = proposed.At.Levels[cell % _p] - current.At.Levels[cell % _p];
                chains.Returns[cell] *= LaneMath.InverseVolatility(levelChange & accepted);
            }
        }

        current.CopyWhere(accepted, proposed);
        return accepted;
    }

    /// <summary>Proposes φ from its normal likelihood, whose information is (Σ x x′) ∘ (L L′)⁻¹, an elementwise product.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void DrawPersistence()
    {
        Span<V> information = _information.Span, score = _score.Span, change = _change.Span;
        information.Clear();
        score.Clear();
        for (int t = 0; t < chains.Days; t++)
        {
            ReadOnlySpan<V> states = chains.Row(chains.Path, t);
            ReadOnlySpan<V> byPrediction = chains.ByPrediction;
            chains.EvaluateDay(chains.Path, t);
            LaneAlgebra.AddOuter(states, states, information, isLower: true);
            for (int i = 0; i < _p; i++)
            {
                score[i] = V.MultiplyAdd(states[i], byPrediction[i], score[i]);
            }
        }

        FullPoint<V> current = chains.Current;
        FullPoint<V> proposed = chains.ResetProposal();
        V inside = V.Int(-1);
        _precision.SetProduct(current.InverseNoise.Transposed, current.InverseNoise);
        for (int k = 0; k < information.Length; k++)
        {
            information[k] *= _precision.Span[k];
        }

        LaneAlgebra.SolveLower<V>(_information.Factorise().Span, score, _p);
        chains.NextRandom().FillNormal(change);
        LaneAlgebra.AddScaled<V>(1f, score, change);
        LaneAlgebra.SolveUpper<V>(information, change);
        for (int i = 0; i < _p; i++)
        {
            V phi = current.Phi[i] + change[i];
            inside &= V.LessThan(phi * phi, 1f);
            proposed.At.Persistence[i] = (LaneMath.Log((1f + phi) / (1f - phi)) * 0.5f) & inside;
        }

        proposed.Unpack();
        current.CopyWhere(chains.Accepts(chains.Prior.LogDensity(proposed) - chains.Prior.LogDensity(current)) & inside, proposed);
    }
}
