using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>Tracks the law of the log variance at fixed parameters, a day at a time. Nothing allocates after construction.</summary>
internal abstract class StateFilter(SvParameters parameters)
{
    public SvParameters Parameters { get; } = parameters;

    /// <summary>The law of the coming day's h. It is worked out on first use, and holds until the next update.</summary>
    public abstract PointMasses Prediction { get; }

    /// <summary>The whole state. Its spans are the filter's own, and hold until the next update.</summary>
    public abstract FilterState State { get; set; }

    /// <summary>
    /// A hint where the whole series is known: the slope in the coming day's h of the log likelihood of that day and all later ones.
    /// The filter then keeps its points where a crash will need them, and only the sum of its log densities means anything.
    /// </summary>
    public double? Lookahead { get; set; }

    /// <summary>Whether a return has come from so far out that the days before it were tracked in the wrong place.</summary>
    public bool WasSurprised { get; protected set; }

    public static StateFilter Create(SvParameters parameters, FilterOptions options, int stream) =>
        LaneWidths.Common.Create(new Factory(parameters, options, stream));

    /// <summary>Takes in a return, or NaN for a missing day, and returns its log predictive density; zero for a missing day.</summary>
    public double Update(double y) => Update(y, measure: false).LogDensity;

    /// <summary>The same, and with <paramref name="measure"/> also E exp h of that day given its return.</summary>
    public abstract (double LogDensity, double Variance) Update(double y, bool measure);

    private sealed class Factory(SvParameters parameters, FilterOptions options, int stream) : ILaneFactory<StateFilter>
    {
        public StateFilter Create<V>()
            where V : unmanaged, ILanes<V> => options.Kind == FilterKind.Grid
            ? new GridFilter<V>(parameters)
            : new ParticleFilter<V>(
                parameters, options.Particles, new(unchecked((options.Seed * 65_537) + stream), RandomStream.Particles));
    }
}

/// <summary>
/// What a filter knows: the coming day's h is a mixture of normals N(Origin + mean, Deviation²), whose largest weight in bits is zero.
/// </summary>
internal readonly ref struct FilterState(
    long days, double origin, double deviation, ReadOnlySpan<float> means, ReadOnlySpan<float> logWeights)
{
    public long Days { get; } = days;

    public double Origin { get; } = origin;

    public double Deviation { get; } = deviation;

    public ReadOnlySpan<float> Means { get; } = means;

    public ReadOnlySpan<float> LogWeights { get; } = logWeights;
}

/// <summary>What the grid and the particles share: the state, and the step from weighed points to the next day's mixture.</summary>
internal abstract class StateFilter<V> : StateFilter
    where V : unmanaged, ILanes<V>
{
    /// <summary>The log weight of padding.</summary>
    protected const float Absent = -1e30f;

    private const double HalfLogTwoPi = 0.9189385332046727;

    private readonly AlignedBuffer<V> _means, _logWeights, _shocks;
    private bool _isPredicted;

    /// <summary>
    /// Starts from the stationary law, as <paramref name="components"/> equal components, with room for <paramref name="capacity"/>.
    /// </summary>
    protected StateFilter(SvParameters parameters, int capacity, int components)
        : base(parameters)
    {
        Capacity = (capacity + V.Count - 1) / V.Count;
        (_means, _logWeights, _shocks, Points) = (new(Capacity), new(Capacity), new(Capacity), new(Capacity));
        Restore(new(0, parameters.Mu, parameters.StationaryDeviation, new float[components], new float[components]));
    }

    public sealed override PointMasses Prediction
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            if (!_isPredicted)
            {
                Predict();
                Points.Seal();
                _isPredicted = true;
            }

            return Points;
        }
    }

    public sealed override FilterState State
    {
        get => new(Days, Origin, Deviation, Lanes.Floats(Means), Lanes.Floats(LogWeights));
        set => Restore(value);
    }

    /// <summary>In vectors, like <see cref="Count"/>.</summary>
    protected int Capacity { get; }

    protected int Count { get; set; }

    protected long Days { get; private set; }

    protected double Origin { get; private set; }

    protected double Deviation { get; private set; }

    protected PointMasses<V> Points { get; }

    protected Span<V> Means
    {
        [MethodImpl(AggressiveInlining)]
        get => _means.Span[..Count];
    }

    protected Span<V> LogWeights
    {
        [MethodImpl(AggressiveInlining)]
        get => _logWeights.Span[..Count];
    }

    /// <summary>|ε| at each point.</summary>
    protected Span<V> Shocks
    {
        [MethodImpl(AggressiveInlining)]
        get => _shocks.Span;
    }

    [MethodImpl(AggressiveOptimization)]
    public sealed override (double LogDensity, double Variance) Update(double y, bool measure)
    {
        bool observed = !double.IsNaN(y);
        double logDensity = 0;
        if (observed || Lookahead is not null)
        {
            logDensity = Weigh(Math.Log(Math.Max(Math.Abs(y), 1e-300))) - (observed ? HalfLogTwoPi + (Points.Centre / 2) : 0);
        }
        else
        {
            _ = Prediction;
            Count = Points.Count;
            Weighing<V>.Exponentiate(LogWeights, Weighing<V>.TakeLogarithms(Points.Weights, LogWeights), Points.Weights);
        }

        if (measure)
        {
            Points.Seal();
        }

        Advance(observed ? Math.CopySign(1, y) : 0);
        return (logDensity, Points.Variance);
    }

    /// <summary>Puts the law of the coming day's h into <see cref="Points"/>.</summary>
    protected abstract void Predict();

    /// <summary>
    /// Puts the law of the day's h given its return into <see cref="Points"/>, with matching <see cref="LogWeights"/> and
    /// <see cref="Shocks"/>. Returns the log of E exp(−(h − centre + ε²)/2) under the prediction, for the points' new centre.
    /// </summary>
    protected abstract double Weigh(double logSize);

    /// <summary>h′ = μ + φ (h − μ) + ρσ ε + noise, where a missing day has a <paramref name="sign"/> of zero and all the noise.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Advance(double sign)
    {
        // No return that a filter has weighed leaves a shock this large. It bounds the points that have no weight left.
        const float LargestShock = 1e6f;
        (double mu, double phi, double sigma, double rho) = Parameters;
        Span<V> means = Means, offsets = Points.Offsets, shocks = Shocks;
        V leverage = (float)(sign * rho * sigma), persistence = (float)phi;
        for (int i = 0; i < means.Length; i++)
        {
            means[i] = V.MultiplyAdd(persistence, offsets[i], leverage * V.Min(shocks[i], LargestShock));
        }

        (Origin, Deviation) = (mu + (phi * (Points.Centre - mu)), sign == 0 ? sigma : Parameters.ResidualDeviation);
        (Days, _isPredicted) = (Days + 1, false);
    }

    private void Restore(FilterState state)
    {
        (Days, Origin, Deviation, _isPredicted) = (state.Days, state.Origin, state.Deviation, false);
        Count = (state.Means.Length + V.Count - 1) / V.Count;
        state.Means.CopyTo(Lanes.Floats(Means));
        state.LogWeights.CopyTo(Lanes.Floats(LogWeights));
        Lanes.Floats(Means)[state.Means.Length..].Clear();
        Lanes.Floats(LogWeights)[state.Means.Length..].Fill(Absent);
    }
}
