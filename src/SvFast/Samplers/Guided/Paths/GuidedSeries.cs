using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast.Samplers;

/// <summary>
/// A series as the guided sampler's passes read it, with its anchors. Returns are divided by the series' scale, so states and log
/// variances are less <see cref="LogScale"/>. All threads share one.
/// </summary>
internal sealed class GuidedSeries
{
    /// <summary>The variance with which one return measures its log variance: the inverse of the Fisher information.</summary>
    public const double NoiseVariance = 2;

    private readonly int _measures;

    public GuidedSeries(Specification model, PreparedSeries series)
    {
        Model = model;
        LogScale = 2 * Math.Log(series.Scale);
        Observations = series.Summary.Observations;
        Mean = new MeanDesign(model.Mean, series);
        Residuals = Mean.Values;
        Variance = new VarianceDesign(model, Residuals, series.Scale);
        LogMeasures = Array.ConvertAll(series.LogMeasures, value => (float)(value - LogScale));
        _measures = series.Summary.Measures;
        Anchors = new Anchor[Days + 1];
        StartAnchors();
    }

    public Specification Model { get; }

    public double LogScale { get; }

    public int Days => Residuals.Length;

    public int Observations { get; }

    public MeanDesign Mean { get; }

    public VarianceDesign Variance { get; }

    /// <summary>The returns less their least-squares mean; NaN on a missing day.</summary>
    public float[] Residuals { get; }

    /// <summary>Less <see cref="LogScale"/>; NaN where a day has none, and empty under a model without a measure.</summary>
    public float[] LogMeasures { get; }

    /// <summary>One for each day, and one for the day after the last.</summary>
    public Anchor[] Anchors { get; }

    /// <summary>The mean over the days of the states at the anchors, on the returns' own scale and with the regressors' level.</summary>
    public double MeanState { get; set; }

    /// <summary>What the passes leave out of a log likelihood.</summary>
    public double LogConstant => (-Observations * (Math.Log(Math.Tau) + LogScale) / 2) - (_measures * Math.Log(Math.Tau) / 2);

    /// <summary>Which of a proposal's variances day <paramref name="t"/>'s state has, given the day before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Transition TransitionTo(int t) =>
        t == 0 ? Transition.Start : float.IsNaN(Residuals[t - 1]) ? Transition.AfterMissingDay : Transition.AfterReturn;

    /// <summary>An empty histogram with each day's bins centred on its anchor.</summary>
    public VolatilityHistogram CreateHistogram()
    {
        VolatilityHistogram histogram = new(Days);
        for (int t = 0; t < Days; t++)
        {
            Anchor anchor = Anchors[t];
            double offsetVariance = Variance.SquaredLength(t) * NoiseVariance / Observations;
            histogram.PlaceBins(t, anchor.Centre + anchor.Offset, double.Hypot(anchor.Deviation, Math.Sqrt(offsetVariance)));
        }

        return histogram;
    }

    /// <summary>The mean by which the log measures exceed the anchors: a first estimate of m_bias, whatever the measure's units.</summary>
    public double MeanMeasureExcess()
    {
        double sum = 0;
        for (int t = 0; t < LogMeasures.Length; t++)
        {
            sum += float.IsNaN(LogMeasures[t]) ? 0 : LogMeasures[t] - Anchors[t].Centre - Variance.Values[t];
        }

        return sum / Math.Max(_measures, 1);
    }

    /// <summary>Puts the anchors at the log of a local mean square, and high enough that no return is far out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartAnchors()
    {
        const int Neighbours = 5;
        const double LargestSquare = 7, Deviation = 0.3, SeriesWeight = 0.1;
        double[] squares = new double[Days];
        for (int t = 0; t < Days; t++)
        {
            squares[t] = (double)Residuals[t] * Residuals[t] / Math.Exp(Variance.Values[t]);
        }

        for (int t = 0; t < Days; t++)
        {
            // The series' own mean square, which is one, counts for a little, in case the neighbours are missing or zero.
            double sum = SeriesWeight;
            double count = SeriesWeight;
            for (int i = Math.Max(0, t - Neighbours); i < Math.Min(Days, t + Neighbours + 1); i++)
            {
                if (!float.IsNaN(Residuals[i]))
                {
                    sum += squares[i];
                    count++;
                }
            }

            double square = float.IsNaN(Residuals[t]) ? 0 : squares[t];
            Anchors[t].Place((float)Math.Log(Math.Max(sum / count, square / LargestSquare)), (float)Deviation, slope: 1);
        }
    }
}

/// <summary>What is known of a state from the day before.</summary>
internal enum Transition
{
    /// <summary>There is no day before, so the state has its stationary law.</summary>
    Start,

    AfterReturn,

    /// <summary>The day before has no return, and so no leverage.</summary>
    AfterMissingDay,
}
