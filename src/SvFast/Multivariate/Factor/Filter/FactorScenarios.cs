using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// Weighted scenarios, one in each lane, given which the factors and the residuals are normal. A scenario is a point of the
/// <see cref="Lattice"/>, which fixes each factor's state and mixing variable, the size of the residuals' variance, and any shared scale.
/// </summary>
internal sealed class FactorScenarios<V, TTransform>
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    // The points are spread by 1 + Stretch / √dimensions, and weighted back, so that more of them lie in the tails.
    private const double Stretch = 0.6;

    private readonly int _q;
    private readonly AlignedBuffer<Factor> _factors;
    private readonly AlignedBuffer<V> _residualNormals = new(Vectors), _logScales = new(Vectors);

    /// <summary>Lays out the scenarios, and writes their weights to a mixture.</summary>
    public FactorScenarios(FactorStructure structure, double[] values, NormalMixture<V> mixture)
    {
        _q = structure.Model.Factors;
        _factors = new AlignedBuffer<Factor>(Vectors * _q);
        Span<V> weights = mixture.Weights;
        Lanes.Floats(weights)[..Lattice.Points].Fill(1);
        double spread = 1 + (Stretch / Math.Sqrt(1 + (structure.HasSharedScale ? 1 : 0) + (_q * (TTransform.IsIdentity ? 1 : 2))));
        int dimension = 0;
        V[] NextDimension()
        {
            V[] normals = Lattice.Dimension<V>(dimension++, Lattice.Points);
            for (int v = 0; v < normals.Length; v++)
            {
                mixture.Weights[v] *= LaneMath.Exp2(normals[v] * normals[v] * (float)((1 - (spread * spread)) * LaneMath.Log2E / 2));
                normals[v] *= (float)spread;
            }

            return normals;
        }

        for (int j = 0; j < _q; j++)
        {
            V[] states = NextDimension();
            V[]? mixing = TTransform.IsIdentity ? null : NextDimension();
            ConditionalError<V, TTransform> error = new(structure.ErrorsOf(j, values));
            for (int v = 0; v < Vectors; v++)
            {
                ref Factor factor = ref FactorsOf(v)[j];
                factor.Normal = states[v];
                factor.ErrorDeviation = 1f;
                factor.ErrorMean = mixing is not null ? error.Given(mixing[v], out factor.ErrorDeviation)
                    : structure.Model.InMean ? (float)values[structure.Beta + j]
                    : 0f;
            }
        }

        NextDimension().CopyTo(_residualNormals.Span);
        if (structure.HasSharedScale)
        {
            SetScales(NextDimension(), values[structure.DegreesOfFreedom], weights);
        }

        mixture.Total = weights.ToArray().Sum(Lanes.Sum);
    }

    public static int Vectors => (Lattice.Points + V.Count - 1) / V.Count;

    /// <summary>A standard normal for the log of the residuals' variance.</summary>
    public ReadOnlySpan<V> ResidualNormals => _residualNormals.Span;

    /// <summary>log λ.</summary>
    public ReadOnlySpan<V> LogScales => _logScales.Span;

    [MethodImpl(AggressiveInlining)]
    public Span<Factor> FactorsOf(int vector) => _factors.Span.Slice(vector * _q, _q);

    /// <summary>Sets the normal law of a factor's state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SetLaw(int j, float mean, float variance)
    {
        Span<Factor> factors = _factors.Span;
        V deviation = MathF.Sqrt(variance);
        for (int k = j; k < factors.Length; k += _q)
        {
            ref Factor factor = ref factors[k];
            factor.Volatility = LaneMath.Volatility(LaneMath.Clamp(V.MultiplyAdd(factor.Normal, deviation, mean), 40));
        }
    }

    /// <summary>
    /// Turns normals n into l = log λ = s (exp(γn) − 1) / γ, which has about the right spread and skew for s² = 2 / ν and γ = s / 3, and
    /// corrects the weights by the density of l, which is proportional to exp(−ν (l + exp(−l)) / 2).
    /// </summary>
    private void SetScales(V[] normals, double nu, Span<V> weights)
    {
        double s = Math.Sqrt(2 / nu);
        for (int point = 0; point < Lattice.Points; point++)
        {
            double n = Lanes.Floats<V>(normals)[point];
            double l = 3 * (Math.Exp(s * n / 3) - 1);
            Lanes.Floats(_logScales.Span)[point] = (float)l;
            Lanes.Floats(weights)[point] *= (float)Math.Exp((n * n / 2) + (s * n / 3) - (nu / 2 * (l + Math.Exp(-l) - 1)));
        }
    }

    /// <summary>A factor in a vector of scenarios. It is its volatility times a normal error.</summary>
    internal struct Factor
    {
        public V Normal, Volatility, ErrorMean, ErrorDeviation;
    }
}
