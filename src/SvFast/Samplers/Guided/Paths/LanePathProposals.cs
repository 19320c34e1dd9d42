using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>The two passes over the days, for one width, one law of the errors and one link.</summary>
internal sealed class LanePathProposals<V, TDensity, TLink> : PathProposals
    where V : unmanaged, ILanes<V>
    where TDensity : unmanaged, IDayDensity<V>
    where TLink : unmanaged, ILink<V>
{
    // The days whose terms are summed, and multiplied, in single precision.
    private const int Tile = 16;

    private const int BlockLimit = 64;

    private readonly GuidedSeries _series;
    private readonly int _vectorCount, _termCount, _regressorCount, _normalsPerTile;
    private readonly bool _drawsLatent;
    private readonly AlignedBuffer<ProposalVector<V>> _vectors;
    private readonly AlignedBuffer<TDensity> _densities;
    private readonly AlignedBuffer<TLink> _links;

    // Vector after vector.
    private readonly AlignedBuffer<V> _coefficients, _varianceCoefficients, _normals, _paths;
    private readonly AlignedBuffer<LaneRandom<V>> _random;

    // Day after day. Those of the day after the last stay zero.
    private readonly AlignedBuffer<Message<V>> _messages;

    public LanePathProposals(GuidedSeries series, int capacity)
    {
        Debug.Assert(capacity % V.Count == 0, "Proposals come in whole vectors.");
        _series = series;
        _vectorCount = capacity / V.Count;
        _termCount = series.Mean.Parameters.Length;
        _regressorCount = series.Variance.Parameters.Length;
        _drawsLatent = TDensity.NeedsLatent(series.Model.HasLeverage);
        _normalsPerTile = _drawsLatent ? 2 * Tile : Tile;
        _vectors = new(_vectorCount);
        _densities = new(_vectorCount);
        _links = new(_vectorCount);
        _random = new(_vectorCount * MostBlocks);
        _coefficients = new(_vectorCount * _termCount);
        _varianceCoefficients = new(_vectorCount * _regressorCount);
        _normals = new(_vectorCount * _normalsPerTile);
        _paths = new(_vectorCount * series.Days);
        _messages = new(_vectorCount * (series.Days + 1));
    }

    public override int Capacity => _vectorCount * V.Count;

    public override int MostBlocks => Math.Min(BlockLimit, (_series.Days + Tile - 1) / Tile);

    public override void Set(int index, in SvParameters parameters)
    {
        (int j, int lane) = Math.DivRem(index, V.Count);
        double logScale = _series.LogScale - _series.Variance.Level(parameters);
        _vectors.Span[j].Set(lane, parameters, logScale);
        _densities.Span[j].Set(lane, parameters);
        _links.Span[j].Set(lane, parameters, logScale);
        _series.Mean.Set(CoefficientsOf(j), lane, parameters);
        _series.Variance.Set(VarianceCoefficientsOf(j), lane, parameters);
    }

    public override void Seed(int index, RandomStream random, int block) =>
        _random.Span[(index / V.Count * MostBlocks) + block].Seed(index % V.Count, random);

    [MethodImpl(AggressiveOptimization)]
    public override void Backward(Span<double> logLikelihoods, in Differences rule)
    {
        Span<ProposalVector<V>> vectors = Begin(logLikelihoods.Length);
        Span<TDensity> densities = _densities.Span;
        Span<TLink> links = _links.Span;
        Span<Message<V>> messages = _messages.Span;
        Anchor[] anchors = _series.Anchors;
        bool hasLatentShock = _drawsLatent && _series.Model.HasLeverage;
        for (int t = _series.Days - 1; t >= 0; t--)
        {
            Span<Message<V>> today = messages[(t * _vectorCount)..];
            Span<Message<V>> next = today[_vectorCount..];
            Transition transition = _series.TransitionTo(t);
            if (LoadReturn(t, vectors))
            {
                DayKernel<V, TDensity, TLink>.Evaluate(vectors, densities, links, anchors[t]);
                if (hasLatentShock)
                {
                    StateKernel<V>.AverageOverShock(vectors, next, anchors[t + 1].Reach);
                }
            }
            else
            {
                DayKernel<V, TDensity, TLink>.EvaluateMissing(vectors, links, anchors[t]);
            }

            StateKernel<V>.AddNextMessage(vectors, next, anchors[t + 1].Reach);
            StateKernel<V>.Interpolate<TLink>(vectors, anchors[t].Width, rule, transition);
            StateKernel<V>.Convolve(vectors, today, transition);
            if (t % Tile == 0)
            {
                StateKernel<V>.EndTile(vectors, power: 0.5f);
            }
        }

        for (int j = 0; j < vectors.Length; j++)
        {
            vectors[j].Total.Add(messages[j].AddTo(0f, vectors[j].Mu - messages[j].Origin, anchors[0].Reach));
        }

        End(logLikelihoods);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Forward(Span<double> logWeights, bool keepPaths)
    {
        Span<ProposalVector<V>> vectors = Begin(logWeights.Length);
        Span<V> normals = _normals.Span;
        int mostBlocks = MostBlocks;
        for (int start = 0; start < _series.Days; start += Tile)
        {
            Span<LaneRandom<V>> random = _random.Span[(start / Tile % Blocks)..];
            for (int j = 0; j < vectors.Length; j++)
            {
                random[j * mostBlocks].NextNormals(normals.Slice(j * _normalsPerTile, _normalsPerTile));
            }

            DrawTile(vectors, start, keepPaths);
            StateKernel<V>.EndTile(vectors, power: 1);
        }

        End(logWeights);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Record(VolatilityHistogram histogram, ReadOnlySpan<float> weights)
    {
        // A path without weight may hold anything, NaN too, so only the runs of lanes between such paths are added.
        Span<(int First, int Count)> runs = stackalloc (int, int)[weights.Length];
        int runCount = 0;
        for (int first = 0, count; first < weights.Length; first += Math.Max(count, 1))
        {
            ReadOnlySpan<float> rest = weights[first..Math.Min(weights.Length, first + V.Count - (first % V.Count))];
            count = rest.Contains(0) ? rest.IndexOf(0) : rest.Length;
            runs[runCount] = (first, count);
            runCount += Math.Min(count, 1);
        }

        // Every path adds a stretch of days while their bins are in the nearest cache.
        const int Stretch = 48;
        for (int day = 0; day < _series.Days; day += Stretch)
        {
            foreach ((int first, int count) in runs[..runCount])
            {
                Span<V> path = _paths.Span.Slice((first / V.Count * _series.Days) + day, Math.Min(Stretch, _series.Days - day));
                histogram.Add<V>(path, 0f, first % V.Count, weights.Slice(first, count), day);
            }
        }
    }

    /// <summary>Carries a normal law of the state through the days, by the three-point Gauss-Hermite rule.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override double MoveAnchors(int index)
    {
        const float LongestMove = 1, LargestVariance = 1.5f, LeastRatio = 1e-5f;
        ReadOnlySpan<float> nodes = [-1.73205081f, 0, 1.73205081f];
        ReadOnlySpan<float> weights = [1f / 6, 2f / 3, 1f / 6];
        (int j, int lane) = Math.DivRem(index, V.Count);
        ref ProposalVector<V> vector = ref _vectors.Span[j];
        Span<V> means = [vector.Mu, vector.Mu, vector.Mu];
        ref TLink link = ref _links.Span[j];
        double longest = 0;
        double sum = 0;
        for (int t = 0; t < _series.Days; t++)
        {
            ref Anchor anchor = ref _series.Anchors[t];
            ref Message<V> message = ref _messages.Span[(t * _vectorCount) + j];
            V s = vector.Variances[(int)_series.TransitionTo(t)];
            V origin = link.State(anchor.Centre, out _);
            V first = 0f;
            V second = 0f;
            for (int i = 0; i < nodes.Length; i++)
            {
                V slope = message.Slope(means[i] - message.Origin, anchor.Reach, out V curvature, out _);
                V offset = V.MultiplyAdd(s, slope, means[i] - origin);
                V variance = s * V.Max(V.MultiplyAdd(s, curvature, 1f), LeastRatio);
                first = V.MultiplyAdd(offset, weights[i], first);
                second = V.MultiplyAdd(V.MultiplyAdd(offset, offset, variance), weights[i], second);
            }

            V move = LaneMath.Clamp(link.LogVariance(origin + first, out _) - anchor.Centre, LongestMove);
            V h = anchor.Centre + move;
            V centre = link.State(h, out V linkSlope);
            V deviation = V.Sqrt(V.Min(V.Max(V.MultiplyAdd(-first, first, second), 0f), LargestVariance));
            bool hasShock = _series.Model.HasLeverage && !float.IsNaN(_series.Residuals[t]);
            V residual = _series.Mean.At<V>(t, CoefficientsOf(j));
            if (_regressorCount > 0)
            {
                V dayOffset = _series.Variance.At<V>(t, VarianceCoefficientsOf(j));
                residual *= LaneMath.InverseVolatility(dayOffset);
                anchor.Offset = Lanes.Get(dayOffset, lane);
            }

            for (int i = 0; i < nodes.Length; i++)
            {
                V step = deviation * nodes[i];
                V node = V.MultiplyAdd(step, linkSlope, h);
                V shock = hasShock ? DayKernel<V, TDensity, TLink>.ShockAt(node, residual, ref _densities.Span[j]) : 0f;
                means[i] = vector.NextMean(centre + step, shock);
            }

            longest = float.IsNaN(Lanes.Get(first, lane)) ? double.NaN : Math.Max(longest, Math.Abs(Lanes.Get(move, lane)));
            sum += Lanes.Widen(Lanes.Get(centre, lane));
            anchor.Place(Lanes.Get(h, lane), Lanes.Get(deviation * linkSlope, lane), Lanes.Get(linkSlope, lane));
        }

        _series.MeanState = _series.LogScale + (sum / _series.Days);
        return longest;
    }

    [MethodImpl(AggressiveOptimization)]
    private void DrawTile(Span<ProposalVector<V>> vectors, int start, bool keepPaths)
    {
        Span<TDensity> densities = _densities.Span;
        Span<TLink> links = _links.Span;
        Span<Message<V>> messages = _messages.Span;
        Span<V> paths = _paths.Span;
        Anchor[] anchors = _series.Anchors;
        int days = _series.Days;
        for (int t = start; t < Math.Min(start + Tile, days); t++)
        {
            Span<Message<V>> today = messages[(t * _vectorCount)..];
            Span<V> normals = _normals.Span[(t - start)..];
            Transition transition = _series.TransitionTo(t);
            bool isObserved = LoadReturn(t, vectors);
            StateKernel<V>.Condition(vectors, today, anchors[t].Reach, transition);
            StateKernel<V>.Draw(vectors, normals, _normalsPerTile, transition);
            DayKernel<V, TDensity, TLink>.Standardise(vectors, links, isObserved);
            if (!isObserved)
            {
                foreach (ref ProposalVector<V> vector in vectors)
                {
                    vector.State = vector.NextMean(vector.State, 0f);
                }
            }
            else if (_drawsLatent)
            {
                Span<Message<V>> next = today[_vectorCount..];
                DayKernel<V, TDensity, TLink>.DrawLatent(vectors, densities, next, anchors[t + 1].Reach, normals[Tile..], _normalsPerTile);
                DayKernel<V, TDensity, TLink>.ObserveWithLatent(vectors, densities);
            }
            else
            {
                DayKernel<V, TDensity, TLink>.Observe(vectors, densities);
            }

            for (int j = 0; keepPaths && j < vectors.Length; j++)
            {
                paths[(j * days) + t] = vectors[j].LogVariance;
            }
        }

        if (keepPaths && _regressorCount > 0)
        {
            AddOffsetsToPaths(vectors.Length, start);
        }
    }

    /// <summary>Turns a tile of the kept paths into the days' whole log variances.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddOffsetsToPaths(int vectorCount, int start)
    {
        Span<V> paths = _paths.Span;
        int days = _series.Days;
        for (int j = 0; j < vectorCount; j++)
        {
            for (int t = start; t < Math.Min(start + Tile, days); t++)
            {
                paths[(j * days) + t] += _series.Variance.At<V>(t, VarianceCoefficientsOf(j));
            }
        }
    }

    /// <summary>Gives each vector the day's residual and any measure, and says whether the day has a return.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool LoadReturn(int t, Span<ProposalVector<V>> vectors)
    {
        float value = _series.Residuals[t];
        for (int j = 0; j < vectors.Length; j++)
        {
            vectors[j].Residual = _termCount == 0 ? value : _series.Mean.At<V>(t, CoefficientsOf(j));
            if (TDensity.HasMeasure)
            {
                _densities.Span[j].LoadMeasure(_series.LogMeasures[t], 0f);
            }
        }

        if (_regressorCount > 0)
        {
            RemoveOffsets(t, vectors);
        }

        return !float.IsNaN(value);
    }

    /// <summary>Takes each lane's variance offset out of the day's residual and any measure.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void RemoveOffsets(int t, Span<ProposalVector<V>> vectors)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            V offset = _series.Variance.At<V>(t, VarianceCoefficientsOf(j));
            vectors[j].Residual *= LaneMath.InverseVolatility(offset);
            if (TDensity.HasMeasure)
            {
                _densities.Span[j].LoadMeasure(_series.LogMeasures[t], offset);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Span<V> VarianceCoefficientsOf(int vector) => _varianceCoefficients.Span.Slice(vector * _regressorCount, _regressorCount);

    [MethodImpl(AggressiveInlining)]
    private Span<V> CoefficientsOf(int vector) => _coefficients.Span.Slice(vector * _termCount, _termCount);

    /// <summary>The vectors that hold the first so many proposals, ready for a pass.</summary>
    private Span<ProposalVector<V>> Begin(int proposals)
    {
        Span<ProposalVector<V>> vectors = _vectors.Span[..((proposals + V.Count - 1) / V.Count)];
        foreach (ref ProposalVector<V> vector in vectors)
        {
            vector.Reset();
        }

        return vectors;
    }

    /// <summary>Reads the totals. One that is not finite is that of an impossible path or of absurd parameters, and counts as −∞.</summary>
    private void End(Span<double> results)
    {
        Span<ProposalVector<V>> vectors = _vectors.Span;
        double constant = _series.LogConstant;
        for (int i = 0; i < results.Length; i++)
        {
            double total = vectors[i / V.Count].Total[i % V.Count];
            results[i] = double.IsFinite(total) ? total + constant : double.NegativeInfinity;
        }
    }
}
