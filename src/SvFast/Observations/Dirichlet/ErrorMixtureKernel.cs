using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>y = ± exp((h + e)/2), where e is a mixture of normals and the state's shock is linear in e within each.</summary>
internal sealed class ErrorMixtureKernel<V>(in SvParameters parameters, int capacity)
    : BranchedKernel<V>(parameters, parameters.ErrorMixture!.Components.Length, capacity)
    where V : unmanaged, ILanes<V>
{
    // The floor of log |y| − centre/2, as in the sampler. A mixture of normals has too thin a left tail for smaller returns.
    private const double LeastLogSize = -8.5;

    private readonly Terms[] _terms = Array.ConvertAll(parameters.ErrorMixture!.Components, c => new Terms(c));

    /// <summary>Each component and point makes |y| log-normal.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points)
    {
        float x = (float)Math.Clamp(Math.Abs(loss) / points.Unit, 1e-12, 1e12);
        V probability = 0f, density = 0f, mean = 0f;
        for (int i = 0; i < points.Weights.Length; i++)
        {
            V e = LaneMath.Log(points.InverseScales[i] * x) * 2f;
            V scale = 1f / points.InverseScales[i];
            foreach (Terms c in _terms)
            {
                V z = (e - c.Mean) * c.InverseDeviation;
                V weight = points.Weights[i] * c.Weight;
                probability = V.MultiplyAdd(weight, LaneMath.NormalTail(z, out V normalDensity), probability);
                density = V.MultiplyAdd(weight * c.InverseDeviation, normalDensity, density);
                mean = V.MultiplyAdd(weight * scale * c.Level, LaneMath.NormalTail(z - (0.5f / c.InverseDeviation), out _), mean);
            }
        }

        double tailProbability = Lanes.Sum(probability) / 2 / points.Total;
        double excess = ((Lanes.Sum(mean) / 2 / points.Total) - (x * tailProbability)) * points.Unit;
        return new(
            loss < 0 ? 1 - tailProbability : tailProbability,
            Lanes.Sum(density) / points.Total / (x * points.Unit),
            excess - Math.Min(loss, 0));
    }

    [MethodImpl(AggressiveOptimization)]
    protected override V WriteBranches(V point, double logSize, Span<Branch> branches)
    {
        float size = (float)Math.Max(logSize, LeastLogSize);
        V e = (2 * size) - point;
        for (int j = 0; j < branches.Length; j++)
        {
            ref readonly Terms c = ref _terms[j];
            V excess = e - c.Mean;
            V z = excess * c.InverseDeviation;
            branches[j].Weight = V.MultiplyAdd(z * z, -0.5f, c.LogPeakDensity);
            branches[j].AbsoluteShock = V.MultiplyAdd(excess, c.Slope, c.Level);
        }

        return -size;
    }

    private readonly struct Terms(MixtureComponent c)
    {
        public readonly float Weight = (float)c.Weight, Mean = (float)c.Mean, Level = (float)c.Level, Slope = (float)c.Slope;
        public readonly float InverseDeviation = (float)(1 / Math.Sqrt(c.Variance));
        public readonly float LogPeakDensity = (float)Math.Log(c.Weight / Math.Sqrt(c.Variance));
    }
}
