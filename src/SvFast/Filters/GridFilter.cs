using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// The filter by the trapezoid rule, on an even grid that is placed anew each day over the range that holds the probability, so it has no
/// fixed boundary. The integrands are smooth and near normal, and at 0.7 standard deviations a step the rule's error is below rounding.
/// </summary>
internal sealed class GridFilter<V>(FixedModel model) : StateFilter<V>(model, GridSize.Capacity(model), components: 1)
    where V : unmanaged, ILanes<V>
{
    // A return is extreme when the dropped terms could come within this many bits of its density.
    private const float Margin = 18;

    // A point has at most this many values of its shock, each of which becomes a component.
    private const int MostShocks = 3;

    private readonly double _spacing = GridSize.Spacing(model);
    private readonly AlignedBuffer<V> _scratch = new(MostShocks * GridSize.Capacity(model) / V.Count);

    // With a measure: the mixture's log weights before the day, in case the measure proves extreme, and whether the return did.
    private readonly AlignedBuffer<V> _priorLogWeights = new(model.HasMeasure ? GridSize.Capacity(model) / V.Count : 0);
    private int _priorCount;
    private bool _isReturnExtreme;

    [MethodImpl(AggressiveOptimization)]
    protected override void Predict()
    {
        // Positions are in grid steps from the mean of the component with the largest weight. A component's radius is the distance at which
        // its weighted density falls below the cut.
        ReadOnlySpan<float> means = Lanes.Floats(Means);
        ReadOnlySpan<float> logWeights = Lanes.Floats(LogWeights);
        float modalMean = means[logWeights.IndexOf(0f)];
        float deviatesPerStep = (float)(LaneMath.BitsPerDeviate * _spacing / Deviation);
        float perStep = (float)(1 / _spacing);
        (int first, int count) = GridRange(modalMean, perStep, deviatesPerStep);
        SetGrid(Origin + modalMean, first, count, _spacing);

        ReadOnlySpan<float> radii = Lanes.Floats(_scratch.Span);
        Span<V> weights = Points.Weights;
        weights.Clear();
        V lanes = Lanes.Indices<V>() * deviatesPerStep;
        V stride = V.Count * deviatesPerStep;
        for (int i = 0; i < means.Length; i++)
        {
            float position = ((means[i] - modalMean) * perStep) - first;
            if (logWeights[i] <= -Cut || position + radii[i] < 0 || position - radii[i] >= count)
            {
                continue;
            }

            int from = Math.Max(0, (int)(position - radii[i] + 1)) / V.Count;
            int to = Math.Min(count - 1, (int)(position + radii[i])) / V.Count;
            V distance = lanes + (((from * V.Count) - position) * deviatesPerStep);
            V logWeight = logWeights[i];
            for (int v = from; v <= to; v++, distance += stride)
            {
                weights[v] += LaneMath.Exp2OfNegative(logWeight - (distance * distance));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double Condition(double y)
    {
        // The tilt exp(slope (h − Origin)) goes into the prediction, which moves the grid, and comes out of the log weights again.
        double slope = Lookahead ?? 0;
        double logMass = Lookahead is null ? 0 : Tilt(slope);
        double total = Prediction.Total;
        Span<V> logWeights = Points.Weights;
        Log2Weights<V>.TakeLogarithms(Points.Weights, logWeights);
        if (Lookahead is not null)
        {
            Log2Weights<V>.Tilt(Points.Offsets, -slope, logWeights);
        }

        if (Model.HasMeasure)
        {
            logWeights.CopyTo(_scratch.Span);
            LogWeights.CopyTo(_priorLogWeights.Span);
            _priorCount = Count;
        }

        // The likelihood at the grid's ends tells how much the dropped terms could have come to. A return can also overflow everywhere.
        Span<float> flat = Lanes.Floats(logWeights);
        float first = flat[0];
        float last = flat[^1];
        float largest = AddLikelihood(Points.Centre, Points.Offsets, y, logWeights, out double constant);
        _isReturnExtreme =
            Lookahead is null && (Math.Max(flat[0] - first, flat[^1] - last) - Cut > largest - Margin || largest < OverflowLogWeight);
        if (_isReturnExtreme)
        {
            SawExtremeReturn = true;
            return ConditionOnExtreme(State, y, logMeasure: double.NaN);
        }

        return SetPosterior(largest) + constant - Math.Log(total) + logMass - (slope * (Points.Centre - Origin));
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double ConditionOnMeasure(double y, double logMeasure, double logDensity, out double residual)
    {
        double measureLogDensity = base.ConditionOnMeasure(y, logMeasure, logDensity, out residual);
        if (Lookahead is not null || (!_isReturnExtreme && LargestLikelihood() - Cut < -Margin))
        {
            return measureLogDensity;
        }

        SawExtremeReturn = true;
        Count = _priorCount;
        _priorLogWeights.Span[..Count].CopyTo(LogWeights);
        return ConditionOnExtreme(State, y, logMeasure) - logDensity;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Advance(bool observed)
    {
        Propagate(observed ? Errors.Shocks : []);
        Span<(V Shock, V Probability)> alternatives = Errors.Alternatives;
        if (!observed || alternatives.IsEmpty)
        {
            return;
        }

        // A point with several shocks becomes a component for each.
        Span<(V Shock, V Probability)> thirdShocks = ThirdShocks;
        int points = Count;
        V leverage = (float)(Parameters.Rho * Parameters.Sigma);
        Count *= thirdShocks.IsEmpty ? 2 : 3;
        Span<V> means = Means;
        Span<V> logWeights = LogWeights;
        for (int i = 0; i < points; i++)
        {
            means[points + i] = V.MultiplyAdd(leverage, alternatives[i].Shock - Errors.Shocks[i], means[i]);
            logWeights[points + i] = logWeights[i] + Log2Weights<V>.Log2(alternatives[i].Probability);
            V remaining = 1f - alternatives[i].Probability;
            if (!thirdShocks.IsEmpty)
            {
                means[(2 * points) + i] = V.MultiplyAdd(leverage, thirdShocks[i].Shock - Errors.Shocks[i], means[i]);
                logWeights[(2 * points) + i] = logWeights[i] + Log2Weights<V>.Log2(thirdShocks[i].Probability);
                remaining -= thirdShocks[i].Probability;
            }

            logWeights[i] += Log2Weights<V>.Log2(remaining);
        }

        Log2Weights<V>.Exponentiate(logWeights, Log2Weights<V>.Tilt(means, 0, logWeights), _scratch.Span);
    }

    /// <summary>
    /// The day's largest log likelihood over its largest posterior log weight, with the prediction's log weights in the scratch space. A
    /// measure's likelihood is narrow, so it can peak where terms were dropped and yet be small at the grid's ends.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private float LargestLikelihood()
    {
        Span<V> posterior = LogWeights;
        Span<V> predicted = _scratch.Span;
        V largest = float.MinValue;
        for (int i = 0; i < posterior.Length; i++)
        {
            largest = V.Max(largest, posterior[i] - predicted[i]);
        }

        return Lanes.Max(largest);
    }

    /// <summary>
    /// Multiplies the mixture by exp(slope (h − Origin)), which reweights and shifts each normal. Returns the log of its new mass.
    /// </summary>
    private double Tilt(double slope)
    {
        double before = Log2Weights<V>.Exponentiate(LogWeights, 0, _scratch.Span);
        double shift = slope * Deviation * Deviation;
        float largest = Log2Weights<V>.Tilt(Means, slope, LogWeights);
        foreach (ref V mean in Means)
        {
            mean += (float)shift;
        }

        return Math.Log(Log2Weights<V>.Exponentiate(LogWeights, largest, _scratch.Span) / before) + (largest * Math.Log(2))
            + (slope * shift / 2);
    }

    /// <summary>Writes each component's radius into the scratch space, and returns the steps that cover them all.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (int First, int Count) GridRange(float modalMean, float perStep, float deviatesPerStep)
    {
        Span<V> means = Means;
        Span<V> logWeights = LogWeights;
        Span<V> radii = _scratch.Span;
        V below = 0f, above = 0f;
        for (int i = 0; i < means.Length; i++)
        {
            V bitsAboveCut = logWeights[i] + Cut;
            V position = ((means[i] - modalMean) * perStep) & V.LessThan(0f, bitsAboveCut);
            V radius = V.Sqrt(V.Max(bitsAboveCut, 0f)) / deviatesPerStep;
            radii[i] = radius;
            below = V.Max(below, radius - position);
            above = V.Max(above, radius + position);
        }

        int half = (Capacity * V.Count / 2) - 1;
        int first = -(int)Math.Min(Lanes.Max(below), half);
        return (first, (int)Math.Min(Lanes.Max(above), half) - first + 1);
    }
}
