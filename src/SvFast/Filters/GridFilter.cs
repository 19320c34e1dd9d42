using System.Runtime.CompilerServices;
using SvFast.Kernels;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>
/// The filter by the trapezoid rule, on an even grid that is laid afresh each day over wherever the probability is, so it has no edge
/// to run into. The integrands are smooth and near normal, and at 0.7 standard deviations a step the rule's error is below rounding.
/// </summary>
internal sealed class GridFilter<V>(SvParameters parameters) : StateFilter<V>(parameters, GridSize.Capacity(parameters), components: 1)
    where V : unmanaged, ILanes<V>
{
    // Terms this many bits below the largest are dropped: eight standard deviations.
    private const float Cut = 46;

    // A return is a surprise when what was dropped could amount to this many bits below its density.
    private const float Margin = 14;

    private readonly double _spacing = GridSize.Spacing(parameters.ResidualDeviation);

    [MethodImpl(AggressiveOptimization)]
    protected override void Predict()
    {
        // Positions are in grid steps from the heaviest component. Each component reaches as far as its weight keeps it above the cut.
        ReadOnlySpan<float> means = Lanes.Floats(Means), logWeights = Lanes.Floats(LogWeights);
        float heaviest = means[logWeights.IndexOf(0f)], steepness = (float)(Mixture.BitsPerDeviate * _spacing / Deviation);
        float perStep = (float)(1 / _spacing);
        (int first, int count) = Cover(heaviest, perStep, steepness);
        Lay(Origin + heaviest, first, count, _spacing);

        ReadOnlySpan<float> reaches = Lanes.Floats(Shocks);
        Span<V> weights = Points.Weights;
        weights.Clear();
        V lanes = Lanes.Indices<V>() * steepness, stride = V.Count * steepness;
        for (int i = 0; i < means.Length; i++)
        {
            float position = ((means[i] - heaviest) * perStep) - first;
            if (logWeights[i] <= -Cut || position + reaches[i] < 0 || position - reaches[i] >= count)
            {
                continue;
            }

            int from = Math.Max(0, (int)(position - reaches[i] + 1)) / V.Count;
            int to = Math.Min(count - 1, (int)(position + reaches[i])) / V.Count;
            V distance = lanes + (((from * V.Count) - position) * steepness), logWeight = logWeights[i];
            for (int v = from; v <= to; v++, distance += stride)
            {
                weights[v] += LaneMath.Exp2OfNegative(logWeight - (distance * distance));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override double Weigh(double logSize)
    {
        // The tilt exp(slope (h − Origin)) goes into the prediction, which moves the grid, and comes out of the log weights again.
        (double slope, double logMass) = Lookahead is { } ahead ? (ahead, Lean(ahead)) : (0, 0);
        double total = Prediction.Total, size = logSize - (Points.Centre / 2);
        Span<V> logWeights = Points.Weights;
        Weighing<V>.TakeLogarithms(Points.Weights, logWeights);
        if (Lookahead is not null)
        {
            Weighing<V>.Tilt(Points.Offsets, -slope, logWeights);
        }

        float largest = Weighing<V>.AddLikelihood(Points.Offsets, size, logWeights, Shocks);
        if (Lookahead is null && IsSurprise(size, largest))
        {
            WasSurprised = true;
            return WeighSurprise(logSize);
        }

        return Keep(largest) - Math.Log(total) + logMass - (slope * (Points.Centre - Origin));
    }

    /// <summary>Makes the log weights that lie in the points' weights the filter's own, and returns the log of their sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Keep(float largest)
    {
        Count = Points.Count;
        Points.Weights.CopyTo(LogWeights);
        return Math.Log(Weighing<V>.Exponentiate(LogWeights, largest, Points.Weights)) + (largest * Math.Log(2));
    }

    [MethodImpl(AggressiveOptimization)]
    private bool IsSurprise(double size, float largest)
    {
        double likeliest = Math.Clamp(2 * size, Points.EachOffset[0], Points.EachOffset[^1]), logSquare = (2 * size) - likeliest;
        return logSquare > 40 || ((likeliest + Math.Exp(logSquare)) * (-LaneMath.Log2E / 2)) - Cut > largest - Margin;
    }

    /// <summary>
    /// Multiplies the mixture by exp(slope (h − Origin)), which reweighs and shifts each normal. Returns the log of its new mass.
    /// </summary>
    private double Lean(double slope)
    {
        double before = Weighing<V>.Exponentiate(LogWeights, 0, Shocks), shift = slope * Deviation * Deviation;
        float largest = Weighing<V>.Tilt(Means, slope, LogWeights);
        foreach (ref V mean in Means)
        {
            mean += (float)shift;
        }

        return Math.Log(Weighing<V>.Exponentiate(LogWeights, largest, Shocks) / before) + (largest * Math.Log(2)) + (slope * shift / 2);
    }

    /// <summary>Writes each component's reach over the shocks, which are free by now, and returns the steps that cover them all.</summary>
    [MethodImpl(AggressiveOptimization)]
    private (int First, int Count) Cover(float heaviest, float perStep, float steepness)
    {
        Span<V> means = Means, logWeights = LogWeights, reaches = Shocks;
        V below = 0f, above = 0f;
        for (int i = 0; i < means.Length; i++)
        {
            V room = logWeights[i] + Cut, position = ((means[i] - heaviest) * perStep) & V.LessThan(0f, room);
            V reach = reaches[i] = V.Sqrt(V.Max(room, 0f)) / steepness;
            (below, above) = (V.Max(below, reach - position), V.Max(above, reach + position));
        }

        return Fit(Lanes.Max(below), Lanes.Max(above));
    }

    private (int First, int Count) Fit(double stepsBelow, double stepsAbove)
    {
        int half = (Capacity * V.Count / 2) - 1, first = -(int)Math.Min(stepsBelow, half);
        return (first, (int)Math.Min(stepsAbove, half) - first + 1);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Lay(double centre, int first, int count, double spacing)
    {
        (Points.Centre, Points.Count) = (centre, (count + V.Count - 1) / V.Count);
        V steps = Lanes.Indices<V>() + first;
        foreach (ref V offset in Points.Offsets)
        {
            offset = steps * (float)spacing;
            steps += V.Count;
        }
    }

    /// <summary>Weighs a return whose posterior lies beyond the predicted grid, on a grid laid over that posterior instead.</summary>
    private double WeighSurprise(double logSize)
    {
        Surprise surprise = new(State, logSize, Cut * Math.Log(2));
        double spacing = GridSize.Spacing(surprise.Width);
        (int first, int count) = Fit(surprise.ReachBelow / spacing, surprise.ReachAbove / spacing);
        Lay(surprise.Mode, first, count, spacing);
        Span<float> logWeights = Lanes.Floats(Points.Weights), shocks = Lanes.Floats(Shocks);
        float largest = Absent;
        for (int j = 0; j < logWeights.Length; j++)
        {
            logWeights[j] = (float)Math.Max(Absent, surprise.LogPosterior(Points.EachOffset[j], out double shock) / Math.Log(2));
            (shocks[j], largest) = ((float)Math.Min(shock, float.MaxValue), Math.Max(largest, logWeights[j]));
        }

        return Keep(largest) + Math.Log(spacing) + surprise.LogPeak + (Points.Centre / 2);
    }
}
