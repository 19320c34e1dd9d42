using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>Tracks the law of the state at fixed parameters, a day at a time. Nothing allocates after construction.</summary>
internal abstract class StateFilter(FixedModel model)
{
    public FixedModel Model { get; } = model;

    public ref readonly SvParameters Parameters
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Model.Parameters;
    }

    /// <summary>The law of the coming day's state. It is worked out on first use, and holds until the next update.</summary>
    public abstract PointMasses Prediction { get; }

    /// <summary>The whole state. Its spans are the filter's own, and hold until the next update.</summary>
    public abstract FilterState State { get; set; }

    /// <summary>The most components that a <see cref="State"/> can have.</summary>
    public abstract int MostComponents { get; }

    /// <summary>
    /// Where the whole series is known: the derivative, by the coming day's h, of the log likelihood of that day and all later ones. The
    /// filter tilts its prediction by it, which places points where later returns need them. Only the sum of its log densities is then
    /// meaningful.
    /// </summary>
    public double? Lookahead { get; set; }

    /// <summary>
    /// Whether a return has been so extreme that the points of the days before it may have missed their smoothed posterior.
    /// </summary>
    public bool SawExtremeReturn { get; protected set; }

    /// <summary>The effective number of particles after the last day's reweighting; null for a grid.</summary>
    public virtual double? EffectiveParticles => null;

    public static StateFilter Create(FixedModel model, FilterOptions options, int stream) =>
        LaneWidths.Common.Create(new Factory(model, options.For(model.State.Components), stream));

    /// <summary>The components at one of the <see cref="Prediction"/>'s points.</summary>
    public virtual PathState StateAt(int point)
    {
        PathState state = default;
        state[0] = Prediction.Centre + Prediction.FlatOffsets[point] - Parameters.Mu;
        return state;
    }

    /// <summary>Takes in a return and its log measure, with NaN for a missing one. The variance is worked out only if asked.</summary>
    public abstract FilteredDay Update(double y, double logMeasure, bool withVariance);

    private sealed class Factory(FixedModel model, FilterOptions options, int stream) : ILaneFactory<StateFilter>
    {
        public StateFilter Create<V>()
            where V : unmanaged, ILanes<V> => options.Kind == FilterKind.Grid
            ? new GridFilter<V>(model)
            : new ParticleFilter<V>(
                model, options.Particles!.Value, new(unchecked((options.Seed * 65_537) + stream), RandomStream.Particles));
    }
}

/// <summary>What the grid and the particles share: the state, and the step from weighted points to the next day's mixture.</summary>
internal abstract partial class StateFilter<V> : StateFilter
    where V : unmanaged, ILanes<V>
{
    /// <summary>The log weight of padding.</summary>
    protected const float PaddingLogWeight = -1e30f;

    private const double HalfLogTwoPi = 0.9189385332046727;

    private readonly AlignedBuffer<V> _means, _logWeights;
    private readonly PointLink<V> _link;
    private readonly MeasureKernel<V>? _measure;
    private readonly AlignedBuffer<(V, V)>? _thirdShocks;
    private bool _isPredicted;

    /// <summary>
    /// Starts from the stationary law, as <paramref name="components"/> equal components, with room for <paramref name="capacity"/>
    /// points. A single component is the start of a grid, which needs room for a component for each shock of each point.
    /// </summary>
    protected StateFilter(FixedModel model, int capacity, int components)
        : base(model)
    {
        Capacity = (capacity + V.Count - 1) / V.Count;
        _link = model.State.CreatePointLink<V>(Parameters, Capacity);
        Errors = model.Observation.CreateKernel<V>(Parameters, Capacity);
        _measure = model.HasMeasure ? new MeasureKernel<V>(Parameters, Capacity) : null;
        bool isGrid = components == 1;
        _thirdShocks = isGrid ? (Errors as IThreePointKernel<V>)?.AddThirdShocks() : null;
        int vectors = Capacity + (isGrid ? Errors.Alternatives.Length + ThirdShocks.Length : 0);
        _means = new AlignedBuffer<V>(vectors);
        _logWeights = new AlignedBuffer<V>(vectors);
        Points = new PointMasses<V>(model, Capacity, _link, Errors);
        Restore(new(0, Parameters.Mu, Parameters.StationaryDeviation, new float[components], new float[components]));
    }

    public sealed override PointMasses Prediction
    {
        [MethodImpl(AggressiveOptimization)]
        get
        {
            if (!_isPredicted)
            {
                Predict();
                Points.ComputeMoments();
                _isPredicted = true;
            }

            return Points;
        }
    }

    public override FilterState State
    {
        get => new(Days, Origin, Deviation, Lanes.Floats(Means), Lanes.Floats(LogWeights));
        set => Restore(value);
    }

    public sealed override int MostComponents => _means.Span.Length * V.Count;

    /// <summary>In vectors, like <see cref="Count"/>.</summary>
    protected int Capacity { get; }

    protected int Count { get; set; }

    protected long Days { get; set; }

    protected double Origin { get; private set; }

    protected double Deviation { get; set; }

    protected PointMasses<V> Points { get; }

    protected ErrorKernel<V> Errors { get; }

    /// <summary>On a grid, a third value of ε at each point, with its probability. Empty if the errors' kernel gives none.</summary>
    protected Span<(V Shock, V Probability)> ThirdShocks
    {
        [MethodImpl(AggressiveInlining)]
        get => _thirdShocks is { } shocks ? shocks.Span : [];
    }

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

    [MethodImpl(AggressiveOptimization)]
    public sealed override FilteredDay Update(double y, double logMeasure, bool withVariance)
    {
        bool observed = !double.IsNaN(y);
        double logDensity = 0;
        if (observed || Lookahead is not null)
        {
            logDensity = Condition(y);
        }
        else
        {
            _ = Prediction;
            Count = Points.Count;
            float largest = Log2Weights<V>.TakeLogarithms(Points.Weights, LogWeights);
            Log2Weights<V>.Exponentiate(LogWeights, largest, Points.Weights);
        }

        double measureLogDensity = 0;
        double measureResidual = 0;
        if (!double.IsNaN(logMeasure))
        {
            Debug.Assert(observed, "A measure comes with a return.");
            measureLogDensity = ConditionOnMeasure(y, logMeasure, logDensity, out measureResidual);
        }

        if (withVariance)
        {
            Points.ComputeMoments();
        }

        Advance(observed);
        return new(logDensity, measureLogDensity, measureResidual, Points.SquaredScale);
    }

    /// <summary>Puts the law of the coming day's state into <see cref="Points"/>.</summary>
    protected abstract void Predict();

    /// <summary>
    /// Puts the law of the day's state given its return into <see cref="Points"/>, with matching <see cref="LogWeights"/> and shocks, and
    /// returns the return's log predictive density.
    /// </summary>
    protected abstract double Condition(double y);

    /// <summary>
    /// After <see cref="Condition"/>, which gave <paramref name="logDensity"/>, reweights the points by the day's measure. Returns the log
    /// measure's log density given the return. Since the return comes first, its own density never depends on its measure.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    protected virtual double ConditionOnMeasure(double y, double logMeasure, double logDensity, out double residual)
    {
        double before = Log2Weights<V>.Exponentiate(LogWeights, 0, Points.Weights);
        float largest = AddMeasure(y, logMeasure, LogWeights, out double constant);
        residual = _measure!.Residual(Points.Weights);
        return Math.Log(Log2Weights<V>.Exponentiate(LogWeights, largest, Points.Weights) / before) + (largest * Math.Log(2)) + constant;
    }

    /// <summary>Makes the mixture of the next day's state from the weighted points.</summary>
    protected abstract void Advance(bool observed);

    /// <summary>
    /// Adds the log density of a return at each point of the state to its log weight, in bits and less <paramref name="constant"/>, which
    /// is in nats. Returns the largest log weight. A missing day adds nothing.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    protected float AddLikelihood(double centre, ReadOnlySpan<V> offsets, double y, Span<V> logWeights, out double constant)
    {
        if (double.IsNaN(y))
        {
            constant = 0;
            return Log2Weights<V>.Tilt(offsets, 0, logWeights);
        }

        ReadOnlySpan<V> points = _link.Apply(centre, offsets, out double h);
        constant = -HalfLogTwoPi - (h / 2);
        return Errors.AddLikelihood(points, LogSize(y, h), double.IsNegative(y) ? -1 : 1, logWeights);
    }

    /// <summary>The same for the log measure at the <see cref="Points"/>, once the return has left its shocks there.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected float AddMeasure(double y, double logMeasure, Span<V> logWeights, out double constant)
    {
        ReadOnlySpan<V> points = _link.Apply(Points.Centre, Points.Offsets, out double h);
        constant = _measure!.LogConstant;
        return _measure.AddLikelihood(points, Errors.Shocks, LogSize(y, h), logMeasure - h, logWeights);
    }

    /// <summary>The next state is μ + φ (state − μ) + ρσ ε + noise. With no shocks, as on a missing day, it is all noise.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected void Propagate(Span<V> shocks)
    {
        // Only a point with negligible weight can have a shock this large. The bound keeps its mean finite.
        const float LargestShock = 1e6f;
        (double mu, double phi, double sigma, double rho) = Parameters;
        Debug.Assert(Count == Points.Count, "Every point becomes a component.");
        Span<V> means = Means;
        Span<V> offsets = Points.Offsets;
        V leverage = (float)(rho * sigma);
        V persistence = (float)phi;
        for (int i = 0; i < offsets.Length; i++)
        {
            V shock = 0f;
            if (!shocks.IsEmpty)
            {
                shock = V.Max(V.Min(shocks[i], LargestShock), -LargestShock);
                shocks[i] = shock;
            }

            means[i] = V.MultiplyAdd(persistence, offsets[i], leverage * shock);
        }

        Origin = mu + (phi * (Points.Centre - mu));
        Deviation = shocks.IsEmpty ? sigma : Parameters.ResidualDeviation;
        Days++;
        _isPredicted = false;
    }

    [MethodImpl(AggressiveInlining)]
    private static double LogSize(double y, double logVariance) => Math.Log(Math.Max(Math.Abs(y), 1e-300)) - (logVariance / 2);

    private void Restore(FilterState state)
    {
        Debug.Assert(state.Means.Length == state.LogWeights.Length, "Every component needs a mean and a log weight.");
        Days = state.Days;
        Origin = state.Origin;
        Deviation = state.Deviation;
        _isPredicted = false;
        Count = (state.Means.Length + V.Count - 1) / V.Count;
        state.Means.CopyTo(Lanes.Floats(Means));
        state.LogWeights.CopyTo(Lanes.Floats(LogWeights));
        Lanes.Floats(Means)[state.Means.Length..].Clear();
        Lanes.Floats(LogWeights)[state.Means.Length..].Fill(PaddingLogWeight);
    }
}
