using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate;

/// <summary>
/// A return that is normal given a scenario, with a scenario in each lane. The means and deviations are in multiples of a unit, which keeps
/// them near one in single precision.
/// </summary>
internal sealed class NormalMixture<V>(int vectors)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _weights = new(vectors), _means = new(vectors), _inverseDeviations = new(vectors);

    public Span<V> Weights => _weights.Span;

    /// <summary>The sum of the weights.</summary>
    public double Total { get; set; }

    public double Unit { get; set; }

    [MethodImpl(AggressiveInlining)]
    public void Set(int vector, V mean, V variance)
    {
        _means.Span[vector] = mean;
        _inverseDeviations.Span[vector] = 1f / V.Sqrt(V.Max(variance, 1e-18f));
    }

    public LossTail Tail(double loss, bool mirrored) => LossTail.OfNormals<V>(loss, mirrored ? -1 : 1, Points(), _means.Span);

    [MethodImpl(AggressiveOptimization)]
    public double LogDensity(double value)
    {
        const double Farthest = 1e100;
        ReadOnlySpan<float> weights = Lanes.Floats(Weights), means = Lanes.Floats(_means.Span);
        ReadOnlySpan<float> inverseDeviations = Lanes.Floats(_inverseDeviations.Span);
        double x = Math.Clamp(value / Unit, -Farthest, Farthest);

        // Each scenario's exp(−z²/2) is taken relative to the largest so far, so that the sum cannot underflow.
        double leastSquare = double.MaxValue;
        double sum = 0;
        for (int i = 0; i < means.Length; i++)
        {
            double z = (x - means[i]) * inverseDeviations[i];
            double height = (double)weights[i] * inverseDeviations[i];
            if (z * z < leastSquare && height > 0)
            {
                sum *= Math.Exp(((z * z) - leastSquare) / 2);
                leastSquare = z * z;
            }

            sum += height * Math.Exp(Math.Min(0, leastSquare - (z * z)) / 2);
        }

        return Math.Log(sum / (Total * Unit * Math.Sqrt(Math.Tau))) - (leastSquare / 2);
    }

    /// <summary>
    /// The coefficients that give the mean of any y which, in each scenario, is jointly normal with the return R:
    /// <code>E(y | condition) = Σ (a E y + b Cov(y, R)) / Σ a</code>
    /// With s the deviation of R, and z the standardised loss, a = φ(z) / s and b = ∓z φ(z) / s² at a point. Beyond it a = P(Z &gt; z) and
    /// b = ∓φ(z) / s. Each is multiplied by the scenario's weight.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (V A, V B) Coefficients(int vector, ReturnCondition condition)
    {
        V inverse = _inverseDeviations.Span[vector];
        V z = LaneMath.Clamp(V.MultiplyAdd(_means.Span[vector], condition.Sign, Points().InUnits(condition.Loss)) * inverse, 1e6f);
        V tail = LaneMath.NormalTail(z, out V density) * Weights[vector];
        density *= inverse * Weights[vector];
        return condition.IsBeyond ? (tail, density * -condition.Sign) : (density, density * inverse * z * -condition.Sign);
    }

    [MethodImpl(AggressiveInlining)]
    private ScaledPoints<V> Points() => new(Weights, _inverseDeviations.Span, Unit, Total);
}
