using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// Expectation propagation for the day's shared scale of Student-t errors. Its log l = log λ is an offset to the log variance of every
/// residual, and each residual stands for what it says about l by a site exp(shift l − precision l² / 2).
/// </summary>
internal sealed class SharedScaleSites<V>(double degreesOfFreedom, int vectors)
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _precisions = new(vectors), _shifts = new(vectors);
    private readonly double _shape = degreesOfFreedom / 2;
    private readonly double _logConstant =
        (degreesOfFreedom / 2 * Math.Log(degreesOfFreedom / 2)) - SpecialFunctions.GammaLn(degreesOfFreedom / 2);

    /// <summary>The log of the integral over l of its prior times all the sites.</summary>
    private double _logEvidence;
    private double _mean, _variance;

    public void BeginDay(Span<Component<V>> residuals)
    {
        _precisions.Span.Clear();
        _shifts.Span.Clear();
        SetOffsets(residuals);
    }

    /// <summary>Matches the sites to the residuals' posteriors, and gives the residuals their new offsets.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Match(Span<Component<V>> residuals)
    {
        for (int v = 0; v < residuals.Length; v++)
        {
            // The slope and the negative curvature of a residual's log density in the mean of its offset.
            ref readonly Component<V> residual = ref residuals[v];
            V inverse = 1f / (residual.Variance + residual.OffsetVariance);
            V slope = residual.Shift * inverse;
            V curvature = V.Min(V.Max(1f - (residual.ShiftVariance * inverse), 0f), 0.9f) * inverse;
            V scale = 1f / (1f - (curvature * residual.OffsetVariance));
            _precisions.Span[v] = (curvature * scale) & residual.IsSeen;
            _shifts.Span[v] = (V.MultiplyAdd(curvature, residual.OffsetMean, slope) * scale) & residual.IsSeen;
        }

        SetOffsets(residuals);
    }

    /// <summary>
    /// What l adds to the day's log density: its evidence, less for each residual the log of the mean of its site under its offset.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public double LogCorrection(ReadOnlySpan<Component<V>> residuals)
    {
        V sum = 0f;
        for (int v = 0; v < residuals.Length; v++)
        {
            (V mean, V variance) = (residuals[v].OffsetMean, residuals[v].OffsetVariance);
            (V precision, V shift) = (_precisions.Span[v], _shifts.Span[v]);
            V scale = V.MultiplyAdd(precision, variance, 1f);
            sum += (((shift * V.MultiplyAdd(shift, variance, mean + mean)) - (precision * mean * mean)) / scale) - LaneMath.Log(scale);
        }

        return _logEvidence - (Lanes.Sum(sum) / 2);
    }

    /// <summary>A residual's offset is the posterior of l without the residual's own site.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SetOffsets(Span<Component<V>> residuals)
    {
        V precisions = 0f, shifts = 0f;
        for (int v = 0; v < residuals.Length; v++)
        {
            precisions += _precisions.Span[v];
            shifts += _shifts.Span[v];
        }

        Integrate(Lanes.Sum(precisions), Lanes.Sum(shifts));
        for (int v = 0; v < residuals.Length; v++)
        {
            ref Component<V> residual = ref residuals[v];
            V variance = 1f / V.Max((float)(1 / _variance) - _precisions.Span[v], 0.1f);
            V mean = V.MultiplyAdd(V.MultiplyAdd(_precisions.Span[v], (float)_mean, -_shifts.Span[v]), variance, (float)_mean);

            // The nodes stay where they are, although the prior mean from which they are measured moves.
            residual.Shift += residual.OffsetMean - mean;
            residual.OffsetMean = mean;
            residual.OffsetVariance = variance;
        }
    }

    /// <summary>
    /// The moments of l under its prior and the sites, by quadrature about the mode. With k = ν / 2 the log density is
    /// <code>(shift − k) l − k exp(−l) − precision l² / 2</code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Integrate(double precision, double shift)
    {
        const int NewtonSteps = 30;
        const double LargestLog = 30;
        double LogDensity(double l) => ((shift - _shape - (precision * l / 2)) * l) - (_shape * Math.Exp(-l));
        double mode = 0;
        double curvature = _shape;
        for (int step = 0; step < NewtonSteps; step++)
        {
            double pull = _shape * Math.Exp(-mode);
            curvature = precision + pull;
            double move = Math.Clamp((shift - _shape + pull - (precision * mode)) / curvature, -1, 1);
            mode = Math.Min(mode + move, LargestLog);
            if (Math.Abs(move) < 1e-4)
            {
                break;
            }
        }

        double deviation = Math.Min(1 / Math.Sqrt(curvature), 2);
        double peak = LogDensity(mode);
        double total = 0, first = 0, second = 0;
        for (int n = 0; n < GaussHermite.Nodes7.Length; n++)
        {
            double node = GaussHermite.Nodes7[n];
            double weight =
                GaussHermite.Weights7[n] * Math.Exp(Math.Min(LogDensity(mode + (deviation * node)) - peak, 0) + (node * node / 2));
            total += weight;
            first += weight * node;
            second += weight * node * node;
        }

        first /= total;
        _mean = mode + (deviation * first);
        _variance = deviation * deviation * ((second / total) - (first * first));
        _logEvidence = _logConstant + peak + Math.Log(total * deviation) + Constants.LogSqrt2Pi;
    }
}
