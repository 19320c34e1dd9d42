using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Consecutive proposals of parameters and a path, with their weights: one thread's workspace, and its latest results. Each proposal is
/// seeded by its number, so it is the same in any batch.
/// </summary>
internal sealed class ProposalBatch(GuidedSeries series, GuidedSpace space, PathProposals paths, long seed)
{
    private readonly RandomStream _random = new(seed, RandomStream.Proposals);
    private readonly Parameter[] _parameters = series.Model.Parameters;
    private readonly double[] _values = new double[paths.Capacity * series.Model.Parameters.Length];
    private readonly double[] _logPriorRatios = new double[paths.Capacity], _logUniforms = new double[paths.Capacity];
    private readonly double[] _standardised = new double[paths.Capacity * space.Dimension], _logProposals = new double[paths.Capacity];
    private readonly double[] _approximate = new double[paths.Capacity], _exact = new double[paths.Capacity];

    public PathProposals Paths => paths;

    /// <summary>The number of the first proposal.</summary>
    public long First { get; private set; }

    public int Count { get; private set; }

    public bool HasPaths { get; private set; }

    /// <summary>A proposal's value of each of the model's parameters.</summary>
    public ReadOnlySpan<double> Values(int index) => _values.AsSpan(index * _parameters.Length, _parameters.Length);

    /// <summary>The log of the joint density of the returns, the path and the parameters, over the proposal's; −∞ for none.</summary>
    public double LogWeight(int index) => _logPriorRatios[index] + _exact[index];

    /// <summary>
    /// The part of <see cref="LogWeight"/> that is due to the path. It would be zero if the path came from its exact law.
    /// </summary>
    public double PathLogWeight(int index) => _exact[index] - _approximate[index];

    /// <summary>The log of a uniform, by which to accept or refuse the proposal.</summary>
    public double LogUniform(int index) => _logUniforms[index];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(TransportMap map, long first, int count, bool keepPaths)
    {
        First = first;
        Count = count;
        HasPaths = keepPaths;
        Span<double> point = stackalloc double[map.Dimension];
        for (int i = 0; i < count; i++)
        {
            _random.Seek(first + i);
            paths.Seed(i, _random);
            _logUniforms[i] = Math.Log(_random.NextUniform());
            Span<double> x = _standardised.AsSpan(i * map.Dimension, map.Dimension);
            _logProposals[i] = map.Draw(_random, x);
            map.ToPoint(x, point);
            double logRatio = space.Constrain(point, out SvParameters parameters) - _logProposals[i];
            _logPriorRatios[i] = double.IsFinite(logRatio) ? logRatio : double.NegativeInfinity;
            paths.Set(i, parameters);
            for (int p = 0; p < _parameters.Length; p++)
            {
                _values[(i * _parameters.Length) + p] = parameters[_parameters[p]];
            }
        }

        paths.Backward(_approximate.AsSpan(0, count), Differences.Quartic);
        paths.Forward(_exact.AsSpan(0, count), keepPaths);
    }

    /// <summary>
    /// Draws a second path for each proposal's parameters, and adds the distances between the two paths' log weights. They would be zero if
    /// the paths came from their exact law.
    /// </summary>
    public void AddPathErrors(List<double> errors)
    {
        Span<double> second = stackalloc double[Count];
        paths.Forward(second, keepPaths: false);
        for (int i = 0; i < Count; i++)
        {
            // A path that is impossible only wastes its proposal.
            if (double.IsFinite(_logPriorRatios[i] + _exact[i] + second[i]))
            {
                errors.Add(Math.Abs(_exact[i] - second[i]));
            }
        }
    }

    /// <summary>Adds the proposals to the points to which the next map is fitted.</summary>
    public void AddTo(MapFit fit)
    {
        for (int i = 0; i < Count; i++)
        {
            fit.Add(_standardised.AsSpan(i * space.Dimension, space.Dimension), LogWeight(i), _logProposals[i]);
        }
    }

    /// <summary>Adds the kept paths, each with its weight relative to exp(<paramref name="logReference"/>).</summary>
    public void Record(VolatilityHistogram histogram, double logReference)
    {
        // Beyond these, a weight would be lost beside the others, or overflow in a sum of them.
        const double Least = -12, Largest = 40;
        Span<float> weights = stackalloc float[Count];
        for (int i = 0; i < Count; i++)
        {
            double logWeight = LogWeight(i) - logReference;
            weights[i] = logWeight > Least ? (float)Math.Exp(Math.Min(logWeight, Largest)) : 0;
        }

        paths.Record(histogram, weights);
    }
}
