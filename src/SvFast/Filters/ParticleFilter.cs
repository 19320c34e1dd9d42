using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// The auxiliary particle filter of Omori, Chib, Shephard and Nakajima (2007, section 2.5), with a particle in each lane. Particles are
/// resampled with a first-stage weight g, propagated by the state equation, and given the second-stage weight f(y | h) / g.
/// </summary>
/// <remarks>
/// The paper's g is f(y | predicted mean), which falls so fast on a large return that the second-stage weights have no finite variance;
/// here it has a floor. Given a <see cref="StateFilter.Lookahead"/> slope, g is exp(slope × predicted mean) instead, and the propagation is
/// tilted by exp(slope × noise).
/// A return so large that its posterior lies beyond every particle makes the weights collapse, and the particles are then drawn anew.
/// The random numbers of a day depend on the seed and the day alone, so the state has no generator to save.
/// </remarks>
internal sealed class ParticleFilter<V> : StateFilter<V>
    where V : unmanaged, ILanes<V>
{
    // The floor of the first-stage weights, as a fraction of their mean.
    private const double DefensiveFraction = 0.25;

    // The weights have collapsed if their sum is under this many times the largest. A small filter has a lower limit.
    private const double CollapseLimit = 16, ParticlesPerLimit = 32;

    // A return is extreme if the log predictive density of log |y| is below this, as on about one day in ten thousand.
    private const double ExtremeLogDensity = -9;

    private readonly RandomStream _random;
    private readonly int[] _ancestors;
    private readonly AlignedBuffer<V> _firstStage, _priorLogWeights;
    private readonly ILaterComponents<V>? _later;
    private double? _collapsedCount;

    public ParticleFilter(FixedModel model, int particles, RandomStream random)
        : base(model, Rounded(particles), Rounded(particles))
    {
        Debug.Assert(Rounded(particles) == Count * V.Count, "The particles must fill whole vectors, since no lane is masked.");
        _random = random;
        _ancestors = new int[Rounded(particles) + 1];
        _firstStage = new AlignedBuffer<V>(Count);
        _priorLogWeights = new AlignedBuffer<V>(Count);
        Points.Count = Count;
        Points.Centre = Parameters.Mu;
        _later = model.State.CreateLaterComponents<V>(Parameters, Count);
        if (_later is not null)
        {
            // The stationary law, one missing day on, is the stationary law in the form that every later day has.
            _later.Start(_random, Points.Offsets);
            Days = -1;
            Advance(observed: false);
        }
    }

    public override FilterState State
    {
        get => base.State with { LaterMeans = _later is null ? [] : Lanes.Floats(_later.Means), CollapsedCount = _collapsedCount };
        set
        {
            base.State = value;
            _collapsedCount = value.CollapsedCount;
            value.LaterMeans.CopyTo(_later is null ? [] : Lanes.Floats(_later.Means));
        }
    }

    /// <summary>(Σw)² / Σw². The weights do not show a collapse at the first stage, or one after which they were drawn anew.</summary>
    public override double? EffectiveParticles
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            V sum = 0f;
            V squares = 0f;
            foreach (V logWeight in LogWeights)
            {
                V weight = LaneMath.Exp2(logWeight);
                sum += weight;
                squares = V.MultiplyAdd(weight, weight, squares);
            }

            double total = Lanes.Sum(sum);
            return Math.Min(total * total / Lanes.Sum(squares), _collapsedCount ?? Count * V.Count);
        }
    }

    public override PathState StateAt(int point)
    {
        PathState state = base.StateAt(point);
        for (int c = 0; c < _later?.Count; c++)
        {
            state[c + 1] = _later.ValueAt(c, point);
            state[0] -= state[c + 1];
        }

        return state;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Predict()
    {
        _random.Seek(2 * Days);
        Span<V> offsets = Points.Offsets;
        Span<V> means = Means;
        Span<V> normals = DrawNormals();
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = V.MultiplyAdd(normals[i], (float)Deviation, means[i]);
        }

        _later?.Inherit([]);
        _later?.AddNoise(normals, _random);
        Points.Centre = Origin;
        Log2Weights<V>.Exponentiate(LogWeights, 0, Points.Weights);
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double Condition(double y)
    {
        _random.Seek((2 * Days) + 1);
        Span<V> logWeights = LogWeights;
        Span<V> weights = Points.Weights;
        Span<V> firstStage = _firstStage.Span;
        Span<V> prior = _priorLogWeights.Span;
        Span<V> means = Means;
        double before = Log2Weights<V>.Exponentiate(logWeights, 0, weights);
        if (Lookahead is null)
        {
            SetFirstStageWeights(y, before);
        }

        V tilt = (float)(Lookahead.GetValueOrDefault() * LaneMath.Log2E);
        V best = float.MinValue;
        for (int i = 0; i < firstStage.Length; i++)
        {
            V logFirstStage = Lookahead is null ? firstStage[i] : tilt * means[i];
            V logWeight = logWeights[i] + logFirstStage;
            prior[i] = logWeights[i];
            firstStage[i] = logFirstStage;
            logWeights[i] = logWeight;
            best = V.Max(best, logWeight);
        }

        float firstLargest = Lanes.Max(best);
        double firstTotal = Log2Weights<V>.Exponentiate(logWeights, firstLargest, weights);
        Resample(firstTotal);
        Move(Lookahead.GetValueOrDefault());
        float secondLargest = AddLikelihood(Origin, Points.Offsets, y, logWeights, out double constant);
        double secondTotal = Log2Weights<V>.Exponentiate(logWeights, secondLargest, weights);
        double bits = (double)firstLargest + secondLargest;
        double logDensity = Math.Log(firstTotal / before * secondTotal / (Count * V.Count)) + (bits * Math.Log(2)) + constant;

        // A likelihood that overflows at every particle leaves their weights equal.
        double least = secondLargest < OverflowLogWeight ? 1 : Math.Min(firstTotal, secondTotal);
        _collapsedCount = least < Math.Min(CollapseLimit, 1 + (Count * V.Count / ParticlesPerLimit)) ? least : null;
        bool isExtreme = _collapsedCount is not null && Lookahead is null && logDensity + Math.Log(Math.Abs(y)) < ExtremeLogDensity;
        return isExtreme && y != 0 ? Redraw(y) : logDensity;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Advance(bool observed)
    {
        Span<V> shocks = observed || _later is not null ? Errors.Shocks : [];
        if (!observed)
        {
            _collapsedCount = null;

            // Several components keep the noise that they have given a shock, so a missing day draws one.
            _random.Seek(-2 - Days);
            LaneRandom<V>.From(_random).FillNormal(shocks);
        }
        else if (Errors.Alternatives is { IsEmpty: false } alternatives)
        {
            Span<V> uniforms = _firstStage.Span;
            LaneRandom<V>.From(_random).FillUniform(uniforms);
            for (int i = 0; i < shocks.Length; i++)
            {
                shocks[i] = V.Select(V.LessThan(uniforms[i], alternatives[i].Probability), alternatives[i].Shock, shocks[i]);
            }
        }

        Propagate(shocks);
        _later?.Advance(shocks, Means);
        Deviation = _later?.Deviation ?? Deviation;
    }

    /// <summary>Rounds up to a whole number of vectors at any width.</summary>
    private static int Rounded(int particles) => (particles + 15) / 16 * 16;

    /// <summary>
    /// Conditions on an extreme return again. The particles say nothing of the prediction's far tail, so a normal law with their mean and
    /// variance stands in for it, and they are drawn from the posterior under that law. Any later components follow by regression.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private double Redraw(double y)
    {
        SawExtremeReturn = true;
        _priorLogWeights.Span.CopyTo(LogWeights);
        (double mean, double deviation) = State.Moments();

        // Equally weighted draws of the prediction, for the regression.
        Span<V> predicted = _priorLogWeights.Span;
        _firstStage.Span.Clear();
        Resample(Log2Weights<V>.Exponentiate(LogWeights, 0, Points.Weights));
        Move(slope: 0);
        Points.Offsets.CopyTo(predicted);

        double logDensity = ConditionOnExtreme(new(Days, mean, deviation, [0], [0]), y, logMeasure: double.NaN);
        double total = Log2Weights<V>.Exponentiate(LogWeights, 0, Points.Weights);
        int grid = Count;
        Points.Offsets.CopyTo(Means);
        Count = Capacity;
        Points.Count = Capacity;
        Means[grid..].Fill(Lanes.Floats(Means)[(grid * V.Count) - 1]);
        Points.Weights[grid..].Clear();
        Resample(total);
        _later?.FollowSum(predicted, Points.Offsets, Points.Centre - Origin);

        // The weights are equal, and the likelihood is evaluated only for its shocks.
        AddLikelihood(Points.Centre, Points.Offsets, y, _firstStage.Span, out _);
        Points.Weights.Fill(1f);
        return logDensity;
    }

    /// <summary>Writes log₂ g for each particle, where g is the likelihood of the return at its predicted mean, plus the floor.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetFirstStageWeights(double y, double total)
    {
        Span<V> firstStage = _firstStage.Span;
        Span<V> weights = Points.Weights;
        firstStage.Clear();
        V largest = AddLikelihood(Origin, Means, y, firstStage, out _);
        V sum = 0f;
        for (int i = 0; i < firstStage.Length; i++)
        {
            V likelihood = LaneMath.Exp2OfNegative(firstStage[i] - largest);
            firstStage[i] = likelihood;
            sum = V.MultiplyAdd(weights[i], likelihood, sum);
        }

        V floor = (float)(DefensiveFraction * Lanes.Sum(sum) / total);
        foreach (ref V weight in firstStage)
        {
            weight = LaneMath.Log(weight + floor) * LaneMath.Log2E;
        }
    }

    /// <summary>
    /// Adds the state equation's noise to the resampled points, tilted by exp(slope × noise). The log weights hold log₂ g on entry, and on
    /// return the importance weights that divide out both g and the tilt.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Move(double slope)
    {
        Span<V> offsets = Points.Offsets;
        Span<V> logWeights = LogWeights;
        Span<V> normals = DrawNormals();
        V deviation = (float)Deviation;
        V shift = (float)(slope * Deviation);
        V minusShiftInBits = shift * -LaneMath.Log2E;
        for (int i = 0; i < offsets.Length; i++)
        {
            offsets[i] = V.MultiplyAdd(normals[i] + shift, deviation, offsets[i]);
            logWeights[i] = (minusShiftInBits * V.MultiplyAdd(shift, 0.5f, normals[i])) - logWeights[i];
        }

        _later?.Inherit(_ancestors.AsSpan(..^1));
        _later?.AddNoise(normals, _random);
        Points.Centre = Origin;
    }

    /// <summary>Standard normals, in the space of the points' weights.</summary>
    [MethodImpl(AggressiveInlining)]
    private Span<V> DrawNormals()
    {
        LaneRandom<V>.From(_random).FillNormal(Points.Weights);
        return Points.Weights;
    }

    /// <summary>
    /// Systematic resampling of the means into the points, and of log₂ g into the log weights, without a branch. Each particle writes its
    /// index where its offspring begin, and one with no offspring is overwritten by the next. A running maximum then fills in the rest.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Resample(double total)
    {
        ReadOnlySpan<float> weights = Lanes.Floats(Points.Weights);
        ReadOnlySpan<float> means = Lanes.Floats(Means);
        ReadOnlySpan<float> firstStage = Lanes.Floats(_firstStage.Span);
        Span<float> chosenMeans = Lanes.Floats(Points.Offsets);
        Span<float> chosenFirstStage = Lanes.Floats(LogWeights);
        Span<int> ancestors = _ancestors;
        ancestors.Clear();
        double scale = weights.Length / total;
        double position = _random.NextUniform();
        for (int i = 0; i < weights.Length; i++)
        {
            ancestors[Math.Min(double.ConvertToIntegerNative<int>(position), weights.Length)] = i;
            position += Lanes.Widen(weights[i]) * scale;
        }

        for (int k = 0, ancestor = 0; k < chosenMeans.Length; k++)
        {
            // ancestor = max(ancestor, ancestors[k]), without a branch.
            int rise = ancestors[k] - ancestor;
            ancestor += rise & ~(rise >> 31);
            ancestors[k] = ancestor;
            chosenMeans[k] = means[ancestor];
            chosenFirstStage[k] = firstStage[ancestor];
        }
    }
}
