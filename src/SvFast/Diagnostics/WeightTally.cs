using System.Runtime.CompilerServices;

namespace SvFast.Diagnostics;

/// <summary>Running figures of independent importance weights, which come as logarithms, in memory that does not grow with them.</summary>
internal sealed class WeightTally
{
    private const int MostInTail = 1000;

    // The largest log weights. When it is full, its lower half is dropped.
    private readonly double[] _largest = new double[2 * (MostInTail + 1)];
    private int _kept;
    private double _leastKept = double.NegativeInfinity;

    // The sums are of the weights over the largest, and of their squares.
    private double _logLargest = double.NegativeInfinity, _sum, _squares;

    public long Count { get; private set; }

    /// <summary>The log of the mean weight.</summary>
    public double LogMean => _logLargest + Math.Log(_sum / Count);

    /// <summary>The standard error of <see cref="LogMean"/>, by the delta method.</summary>
    public double LogMeanError => Math.Sqrt(Math.Max(0, (1 / Efficiency) - 1) / Count);

    /// <summary>Kish's effective sample size over the count; zero if no weight is positive.</summary>
    public double Efficiency => _sum > 0 ? _sum * _sum / (_squares * Count) : 0;

    /// <summary>The largest weight over the sum of all.</summary>
    public double LargestFraction => 1 / _sum;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double logWeight)
    {
        Count++;
        if (logWeight > _logLargest)
        {
            double factor = Math.Exp(_logLargest - logWeight);
            _sum *= factor;
            _squares *= factor * factor;
            _logLargest = logWeight;
        }

        double weight = double.IsFinite(logWeight) ? Math.Exp(logWeight - _logLargest) : 0;
        _sum += weight;
        _squares += weight * weight;
        if (logWeight > _leastKept)
        {
            Keep(logWeight);
        }
    }

    /// <summary>
    /// The shape k of a generalised Pareto law fitted to the largest weights (Vehtari, Simpson, Gelman, Yao and Gabry, 2024). The weights
    /// have moments up to the order 1/k, and above 0.7 a sample of them cannot be trusted. Null for too few distinct weights.
    /// </summary>
    public double? ParetoShape()
    {
        const int LeastInTail = 5;
        int size = (int)Math.Min(Math.Min(Count / 5.0, 3 * Math.Sqrt(Count)), Math.Min(MostInTail, _kept - 1));
        if (size < LeastInTail)
        {
            return null;
        }

        Array.Sort(_largest, 0, _kept);
        double threshold = Math.Exp(_largest[_kept - size - 1] - _logLargest);
        return GeneralisedPareto.Shape(Array.ConvertAll(_largest[(_kept - size).._kept], log => Math.Exp(log - _logLargest) - threshold));
    }

    private void Keep(double logWeight)
    {
        _largest[_kept++] = logWeight;
        if (_kept == _largest.Length)
        {
            Array.Sort(_largest);
            _kept /= 2;
            Array.Copy(_largest, _kept, _largest, 0, _kept);
            _leastKept = _largest[0];
        }
    }
}
