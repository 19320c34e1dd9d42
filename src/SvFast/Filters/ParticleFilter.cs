using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// The auxiliary particle filter of Omori, Chib, Shephard and Nakajima (2007, section 2.5), a particle in each lane. Particles are
/// resampled by their merit, how well their predicted mean explains the return; moved on; and weighed by f(y | h) / merit.
/// </summary>
/// <remarks>
/// The paper's merit is f(y | mean), which falls so fast on a large return that the final weights have no finite variance; here it has a
/// floor. The random numbers of a day depend on the seed and the day alone, so the state has no generator to save.
/// </remarks>
internal sealed class ParticleFilter<V> : StateFilter<V>
    where V : unmanaged, ILanes<V>
{
    // The floor of the merits, as a share of their mean.
    private const double Defence = 0.25;

    // In bits. It keeps every merit a normal float.
    private const float LargestTilt = 30;

    private readonly RandomStream _random;
    private readonly int[] _ancestors;
    private readonly AlignedBuffer<V> _merits;

    public ParticleFilter(SvParameters parameters, int particles, RandomStream random)
        : base(parameters, Rounded(particles), Rounded(particles))
    {
        (_random, _ancestors, _merits) = (random, new int[Rounded(particles) + 1], new(Count));
        Points.Count = Count;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Predict()
    {
        _random.Seek(2 * Days);
        Means.CopyTo(Points.Offsets);
        Points.Centre = Origin;
        Scatter();
        Weighing<V>.Exponentiate(LogWeights, 0, Points.Weights);
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double Weigh(double logSize)
    {
        _random.Seek((2 * Days) + 1);
        Span<V> logWeights = LogWeights, offsets = Points.Offsets, weights = Points.Weights;
        double size = logSize - (Origin / 2), before = Weighing<V>.Exponentiate(logWeights, 0, weights);
        double firstTotal = Favour(size, before);
        Resample(firstTotal);

        Points.Centre = Origin;
        Scatter();
        for (int i = 0; i < logWeights.Length; i++)
        {
            logWeights[i] = LaneMath.Log(logWeights[i]) * -LaneMath.Log2E;
        }

        float largest = Weighing<V>.AddLikelihood(offsets, size, logWeights, Shocks);
        double secondTotal = Weighing<V>.Exponentiate(logWeights, largest, weights);
        return Math.Log(firstTotal / before * secondTotal / (Count * V.Count)) + (largest * Math.Log(2)) - (Origin / 2);
    }

    private static int Rounded(int particles) => (particles + 15) / 16 * 16;

    /// <summary>Multiplies each weight by its particle's merit, and returns the new sum of the weights.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Favour(double logSize, double total)
    {
        Span<V> merits = _merits.Span, weights = Points.Weights, means = Means;
        merits.Clear();
        V largest = Weighing<V>.AddLikelihood(means, logSize, merits, Shocks), sum = 0f, centre = 0f;
        for (int i = 0; i < merits.Length; i++)
        {
            V share = weights[i] * (merits[i] = LaneMath.Exp2OfNegative(merits[i] - largest));
            (sum, centre) = (sum + share, V.MultiplyAdd(share, means[i], centre));
        }

        (V floor, LaneSum<V> favoured) = ((float)(Defence * Lanes.Sum(sum) / total), default);
        (V tilt, V pivot) = ((float)(SlopeOfFuture * LaneMath.Log2E), (float)(Lanes.Sum(centre) / Lanes.Sum(sum)));
        for (int i = 0; i < merits.Length; i++)
        {
            merits[i] = (merits[i] + floor) * LaneMath.Exp2(V.Max(V.Min((means[i] - pivot) * tilt, LargestTilt), -LargestTilt));
            favoured.Add(weights[i] *= merits[i]);
        }

        return favoured.Total;
    }

    /// <summary>Adds the state equation's noise to the points.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Scatter()
    {
        Span<V> offsets = Points.Offsets, normals = Points.Weights;
        LaneRandom<V>.From(_random).FillNormal(normals);
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = V.MultiplyAdd(normals[i], (float)Deviation, offsets[i]);
        }
    }

    /// <summary>
    /// Systematic resampling of the means into the points, and of the merits into the log weights, without a branch. Each particle writes
    /// its index where its offspring begin, and a childless one is overwritten by the next. A running maximum then fills in the rest.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Resample(double total)
    {
        ReadOnlySpan<float> weights = Lanes.Floats(Points.Weights), means = Lanes.Floats(Means), merits = Lanes.Floats(_merits.Span);
        Span<float> chosenMeans = Lanes.Floats(Points.Offsets), chosenMerits = Lanes.Floats(LogWeights);
        Span<int> ancestors = _ancestors;
        ancestors.Clear();
        double scale = weights.Length / total, position = _random.NextUniform();
        for (int i = 0; i < weights.Length; i++)
        {
            ancestors[Math.Min(double.ConvertToIntegerNative<int>(position), weights.Length)] = i;
            position += weights[i] * scale;
        }

        for (int k = 0, ancestor = 0; k < chosenMeans.Length; k++)
        {
            int rise = ancestors[k] - ancestor;
            ancestor += rise & ~(rise >> 31);
            (chosenMeans[k], chosenMerits[k]) = (means[ancestor], merits[ancestor]);
        }
    }
}
