using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>
/// Adds one series' paths to its histogram. The stride between recorded draws starts at 1 and doubles every 512 paths, up to 16.
/// </summary>
internal sealed class PathRecorder(int days, bool weighted)
{
    private const int PathsPerDoubling = 512, LongestStride = 16;

    // Weights are exp(log weight − reference). The reference is raised once a log weight exceeds it by this much, so they fit a float.
    private const double Headroom = 20;

    private readonly VolatilityHistogram _histogram = new(days);
    private double _referenceLogWeight = double.NegativeInfinity;
    private bool _isWarmedUp;
    private int _paths;

    /// <summary>The draws to take before the next call of <see cref="Record"/>.</summary>
    public int Stride => Math.Min(LongestStride, 1 << Math.Min(_paths / PathsPerDoubling, 30));

    public void Record(LaneRange[] ranges)
    {
        bool useWeights = weighted && _isWarmedUp;
        if (useWeights)
        {
            RescaleFor(ranges.Max(range => range.Chains.ToArray().Max(chain => chain.LogWeight)));
        }

        Span<float> weights = stackalloc float[Lanes512.Count];
        foreach (LaneRange range in ranges)
        {
            for (int i = 0; i < range.Count; i++)
            {
                weights[i] = useWeights ? (float)Math.Exp(range.Chains[i].LogWeight - _referenceLogWeight) : 1;
            }

            range.Block.Record(_histogram, range.FirstLane, weights[..range.Count]);
            _paths += range.Count;
        }
    }

    /// <summary>Ends the warm-up: the paths so far set the histogram's bins, and are forgotten.</summary>
    public void EndWarmup()
    {
        _histogram.Focus();
        _isWarmedUp = true;
        _paths = 0;
    }

    public VolatilityEstimate[] Summarise(double logScale) => _histogram.Summarise(logScale);

    private void RescaleFor(double logWeight)
    {
        if (logWeight > _referenceLogWeight + Headroom)
        {
            _histogram.Rescale(Math.Exp(_referenceLogWeight - logWeight));
            _referenceLogWeight = logWeight;
        }
    }
}
