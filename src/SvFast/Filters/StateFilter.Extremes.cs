using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Filters;

/// <summary>The posterior of the state after an extreme return, on a grid of its own. Both the grid and the particles need it.</summary>
internal abstract partial class StateFilter<V>
{
    /// <summary>Terms this many bits below the largest are dropped: eight standard deviations.</summary>
    protected const float Cut = 46;

    /// <summary>If the largest log weight is below this, the likelihood may have overflowed at every point.</summary>
    protected const float OverflowLogWeight = -1e6f;

    // An extreme return's posterior is evaluated on this many points, whose spacing may fall to near the resolution of a double.
    private const int ExtremePoints = 128;
    private const double FinestSpacing = 1e-12;

    /// <summary>Makes the log weights that lie in the points' weights the filter's own, and returns the log of their sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected double SetPosterior(float largest)
    {
        Count = Points.Count;
        Points.Weights.CopyTo(LogWeights);
        return Math.Log(Log2Weights<V>.Exponentiate(LogWeights, largest, Points.Weights)) + (largest * Math.Log(2));
    }

    [MethodImpl(AggressiveOptimization)]
    protected void SetGrid(double centre, int first, int count, double spacing)
    {
        Points.Centre = centre;
        Points.Count = (count + V.Count - 1) / V.Count;
        Debug.Assert(Points.Count <= Capacity, "The grid exceeds its buffers.");
        V steps = Lanes.Indices<V>() + first;
        foreach (ref V offset in Points.Offsets)
        {
            offset = steps * (float)spacing;
            steps += V.Count;
        }
    }

    /// <summary>
    /// Conditions on a return, and any measure, whose posterior lies beyond the predicted points, in logarithms. The grid first spans every
    /// state that could have posterior mass, and is narrowed to the part above the cut until that part fills half of it.
    /// </summary>
    protected double ConditionOnExtreme(FilterState prior, double y, double logMeasure)
    {
        (double lower, double upper) = ExtremeRange(prior, y, logMeasure);
        int points = Math.Min(ExtremePoints, Capacity * V.Count);
        Span<double> logWeights = stackalloc double[points];
        while (true)
        {
            double spacing = (upper - lower) / (points - 2);
            double peak = double.NegativeInfinity;
            SetGrid((lower + upper) / 2, 1 - (points / 2), points, spacing);
            prior.LogDensities(Points.Centre, Points.FlatOffsets, logWeights);
            Points.Weights.Clear();
            AddLikelihood(Points.Centre, Points.Offsets, y, Points.Weights, out double constant);
            if (!double.IsNaN(logMeasure))
            {
                AddMeasure(y, logMeasure, Points.Weights, out double measureConstant);
                constant += measureConstant;
            }

            Span<float> flat = Lanes.Floats(Points.Weights);
            for (int j = 0; j < points; j++)
            {
                logWeights[j] += flat[j];
                peak = Math.Max(peak, logWeights[j]);
            }

            int first = points;
            int last = 0;
            for (int j = 0; j < points; j++)
            {
                flat[j] = (float)Math.Max(logWeights[j] - peak, PaddingLogWeight);
                if (flat[j] > -Cut)
                {
                    first = Math.Min(first, j);
                    last = j;
                }
            }

            if (2 * (last - first) > points || !(spacing > FinestSpacing * (1 + Math.Abs(lower))))
            {
                return SetPosterior(0) + (peak * Math.Log(2)) + constant + Math.Log(spacing);
            }

            upper = lower + ((last + 1) * spacing);
            lower += (first - 1) * spacing;
        }
    }

    /// <summary>
    /// Bounds on the posterior of the state. A large return raises it to log y² at most. A small one lowers it by at most the predictive
    /// variance times the score of the log likelihood. A measure draws it towards the h that the measure implies.
    /// </summary>
    private (double Lower, double Upper) ExtremeRange(FilterState prior, double y, double logMeasure)
    {
        const double Deviations = 12, LargestScore = 20, MeasureReach = 10;
        double lower = double.PositiveInfinity;
        double upper = Model.State.StateOf(2 * Math.Log(Math.Abs(y) + 1e-300), Parameters);
        for (int i = 0; i < prior.Means.Length; i++)
        {
            double mean = prior.Origin + prior.Means[i];
            if (prior.LogWeights[i] > -2 * Cut)
            {
                lower = Math.Min(lower, mean);
                upper = Math.Max(upper, mean);
            }
        }

        if (!double.IsNaN(logMeasure))
        {
            double implied = logMeasure - Parameters[Parameter.MeasureBias];
            lower = Math.Min(lower, Model.State.StateOf(implied - MeasureReach, Parameters));
            upper = Math.Max(upper, Model.State.StateOf(implied + MeasureReach, Parameters));
        }

        double deviation = prior.Deviation;
        return (lower - (deviation * (Deviations + (LargestScore * deviation))), upper + (Deviations * deviation));
    }
}
