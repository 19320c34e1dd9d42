using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// The filter by the trapezoid rule, on an even grid that is laid afresh each day over wherever the probability is, so it has no edge
/// to run into. The integrands are smooth and near normal, and at 0.7 standard deviations a step the rule's error is below rounding.
/// </summary>
internal sealed class GridFilter<V>(FixedModel model) : StateFilter<V>(model, GridSize.Capacity(model), components: 1)
    where V : unmanaged, ILanes<V>
{
    // Terms this many bits below the largest are dropped: eight standard deviations.
    private const float Cut = 46;

    // A return is a surprise when what was dropped could amount to this many bits below its density.
    private const float Margin = 18;

    // A surprise is weighed on so many points, whose range is narrowed until they near the resolution of a double.
    private const int SurprisePoints = 128;
    private const double FinestSpacing = 1e-12;

    private readonly double _spacing = GridSize.Spacing(model);
    private readonly AlignedBuffer<V> _scratch = new(2 * GridSize.Capacity(model) / V.Count);

    [MethodImpl(AggressiveOptimization)]
    protected override void Predict()
    {
        // Positions are in grid steps from the heaviest component. Each component reaches as far as its weight keeps it above the cut.
        ReadOnlySpan<float> means = Lanes.Floats(Means);
        ReadOnlySpan<float> logWeights = Lanes.Floats(LogWeights);
        float heaviest = means[logWeights.IndexOf(0f)];
        float steepness = (float)(LaneMath.BitsPerDeviate * _spacing / Deviation);
        float perStep = (float)(1 / _spacing);
        (int first, int count) = Cover(heaviest, perStep, steepness);
        Lay(Origin + heaviest, first, count, _spacing);

        ReadOnlySpan<float> reaches = Lanes.Floats(_scratch.Span);
        Span<V> weights = Points.Weights;
        weights.Clear();
        V lanes = Lanes.Indices<V>() * steepness;
        V stride = V.Count * steepness;
        for (int i = 0; i < means.Length; i++)
        {
            float position = ((means[i] - heaviest) * perStep) - first;
            if (logWeights[i] <= -Cut || position + reaches[i] < 0 || position - reaches[i] >= count)
            {
                continue;
            }

            int from = Math.Max(0, (int)(position - reaches[i] + 1)) / V.Count;
            int to = Math.Min(count - 1, (int)(position + reaches[i])) / V.Count;
            V distance = lanes + (((from * V.Count) - position) * steepness);
            V logWeight = logWeights[i];
            for (int v = from; v <= to; v++, distance += stride)
            {
                weights[v] += LaneMath.Exp2OfNegative(logWeight - (distance * distance));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double Weigh(double y)
    {
        // The tilt exp(slope (h − Origin)) goes into the prediction, which moves the grid, and comes out of the log weights again.
        (double slope, double logMass) = Lookahead is { } ahead ? (ahead, Tilt(ahead)) : (0, 0);
        double total = Prediction.Total;
        Span<V> logWeights = Points.Weights;
        Weighing<V>.TakeLogarithms(Points.Weights, logWeights);
        if (Lookahead is not null)
        {
            Weighing<V>.Tilt(Points.Offsets, -slope, logWeights);
        }

        // The likelihood at the grid's ends tells how much the dropped terms could have come to. A return can also overflow everywhere.
        Span<float> each = Lanes.Floats(logWeights);
        float first = each[0];
        float last = each[^1];
        float largest = AddLikelihood(Points.Centre, Points.Offsets, y, logWeights, out double constant);
        if (Lookahead is null && (Math.Max(each[0] - first, each[^1] - last) - Cut > largest - Margin || largest < -1e6f))
        {
            WasSurprised = true;
            return WeighSurprise(y);
        }

        return Keep(largest) + constant - Math.Log(total) + logMass - (slope * (Points.Centre - Origin));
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

        // A point with two shocks becomes two components.
        int points = Count;
        V leverage = (float)(Parameters.Rho * Parameters.Sigma);
        Count *= 2;
        Span<V> means = Means, logWeights = LogWeights;
        for (int i = 0; i < points; i++)
        {
            means[points + i] = V.MultiplyAdd(leverage, alternatives[i].Shock - Errors.Shocks[i], means[i]);
            logWeights[points + i] = logWeights[i] + Weighing<V>.Bits(alternatives[i].Probability);
            logWeights[i] += Weighing<V>.Bits(1f - alternatives[i].Probability);
        }

        Weighing<V>.Exponentiate(logWeights, Weighing<V>.Tilt(means, 0, logWeights), _scratch.Span);
    }

    /// <summary>Makes the log weights that lie in the points' weights the filter's own, and returns the log of their sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Keep(float largest)
    {
        Count = Points.Count;
        Points.Weights.CopyTo(LogWeights);
        return Math.Log(Weighing<V>.Exponentiate(LogWeights, largest, Points.Weights)) + (largest * Math.Log(2));
    }

    /// <summary>
    /// Multiplies the mixture by exp(slope (h − Origin)), which reweighs and shifts each normal. Returns the log of its new mass.
    /// </summary>
    private double Tilt(double slope)
    {
        double before = Weighing<V>.Exponentiate(LogWeights, 0, _scratch.Span);
        double shift = slope * Deviation * Deviation;
        float largest = Weighing<V>.Tilt(Means, slope, LogWeights);
        foreach (ref V mean in Means)
        {
            mean += (float)shift;
        }

        return Math.Log(Weighing<V>.Exponentiate(LogWeights, largest, _scratch.Span) / before) + (largest * Math.Log(2))
            + (slope * shift / 2);
    }

    /// <summary>Writes each component's reach into the scratch space, and returns the steps that cover them all.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (int First, int Count) Cover(float heaviest, float perStep, float steepness)
    {
        Span<V> means = Means, logWeights = LogWeights, reaches = _scratch.Span;
        V below = 0f, above = 0f;
        for (int i = 0; i < means.Length; i++)
        {
            V room = logWeights[i] + Cut;
            V position = ((means[i] - heaviest) * perStep) & V.LessThan(0f, room);
            V reach = reaches[i] = V.Sqrt(V.Max(room, 0f)) / steepness;
            below = V.Max(below, reach - position);
            above = V.Max(above, reach + position);
        }

        int half = (Capacity * V.Count / 2) - 1;
        int first = -(int)Math.Min(Lanes.Max(below), half);
        return (first, (int)Math.Min(Lanes.Max(above), half) - first + 1);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Lay(double centre, int first, int count, double spacing)
    {
        Points.Centre = centre;
        Points.Count = (count + V.Count - 1) / V.Count;
        V steps = Lanes.Indices<V>() + first;
        foreach (ref V offset in Points.Offsets)
        {
            offset = steps * (float)spacing;
            steps += V.Count;
        }
    }

    /// <summary>
    /// Weighs a return whose posterior lies beyond the predicted grid, in logarithms. A grid is laid over everywhere that it could be,
    /// and then again over the part that has any weight, until that part fills it.
    /// </summary>
    private double WeighSurprise(double y)
    {
        (double lower, double upper) = SurpriseRange(y);
        Span<double> logWeights = stackalloc double[SurprisePoints];
        while (true)
        {
            double spacing = (upper - lower) / (SurprisePoints - 2);
            double peak = double.NegativeInfinity;
            Lay((lower + upper) / 2, 1 - (SurprisePoints / 2), SurprisePoints, spacing);
            State.LogDensities(Points.Centre, Points.EachOffset, logWeights);
            Points.Weights.Clear();
            AddLikelihood(Points.Centre, Points.Offsets, y, Points.Weights, out double constant);
            Span<float> each = Lanes.Floats(Points.Weights);
            for (int j = 0; j < SurprisePoints; j++)
            {
                peak = Math.Max(peak, logWeights[j] += each[j]);
            }

            int first = SurprisePoints;
            int last = 0;
            for (int j = 0; j < SurprisePoints; j++)
            {
                each[j] = (float)Math.Max(logWeights[j] - peak, Absent);
                (first, last) = each[j] > -Cut ? (Math.Min(first, j), j) : (first, last);
            }

            if (2 * (last - first) > SurprisePoints || !(spacing > FinestSpacing * (1 + Math.Abs(lower))))
            {
                return Keep(0) + (peak * Math.Log(2)) + constant + Math.Log(spacing);
            }

            (lower, upper) = (lower + ((first - 1) * spacing), lower + ((last + 1) * spacing));
        }
    }

    /// <summary>
    /// A large return pulls the state up no further than to where it is ordinary, and a small one pulls it down only gently.
    /// </summary>
    private (double Lower, double Upper) SurpriseRange(double y)
    {
        const double Deviations = 12, SteepestPull = 20;
        FilterState state = State;
        double lower = double.PositiveInfinity;
        double upper = Model.State.StateOf(2 * Math.Log(Math.Abs(y) + 1e-300), Parameters);
        for (int i = 0; i < state.Means.Length; i++)
        {
            double mean = Origin + state.Means[i];
            (lower, upper) = state.LogWeights[i] > -2 * Cut ? (Math.Min(lower, mean), Math.Max(upper, mean)) : (lower, upper);
        }

        return (lower - (Deviation * (Deviations + (SteepestPull * Deviation))), upper + (Deviations * Deviation));
    }
}
