using SvFast.Diagnostics;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>Feeds one series' paths to its histogram: every draw at first, then ever fewer, as each adds less to what is known.</summary>
internal sealed class PathRecorder(int days, bool weighted)
{
    private const int PathsPerDoubling = 512, LongestStride = 16;

    // Weights are relative to the largest so far, give or take this much in the logarithm, so that they fit a float.
    private const double Headroom = 20;

    private readonly VolatilityHistogram _histogram = new(days);
    private double _referenceLogWeight = double.NegativeInfinity;
    private bool _focused;
    private int _paths;

    /// <summary>The draws to take before the next call of <see cref="Record"/>.</summary>
    public int Stride => Math.Min(LongestStride, 1 << Math.Min(_paths / PathsPerDoubling, 30));

    public void Record(ChainBlock[] blocks)
    {
        bool useWeights = weighted && _focused;
        if (useWeights)
        {
            MakeRoomFor(blocks.Max(block => block.Chains.Max(chain => chain.LogWeight)));
        }

        Span<float> weights = stackalloc float[blocks[0].Chains.Length];
        foreach (ChainBlock block in blocks)
        {
            for (int lane = 0; lane < block.Chains.Length; lane++)
            {
                weights[lane] = useWeights ? (float)Math.Exp(block.Chains[lane].LogWeight - _referenceLogWeight) : 1;
            }

            block.Record(_histogram, weights[..block.Chains.Length]);
            _paths += block.Chains.Length;
        }
    }

    /// <summary>Ends the warm-up: the paths so far set the histogram's bins, and are forgotten.</summary>
    public void Focus()
    {
        _histogram.Focus();
        (_focused, _paths) = (true, 0);
    }

    public VolatilityEstimate[] Summarise(double logScale) => _histogram.Summarise(logScale);

    private void MakeRoomFor(double logWeight)
    {
        if (logWeight > _referenceLogWeight + Headroom)
        {
            _histogram.Rescale(Math.Exp(_referenceLogWeight - logWeight));
            _referenceLogWeight = logWeight;
        }
    }
}
