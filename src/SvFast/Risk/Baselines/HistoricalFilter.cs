using System.Runtime.InteropServices;
using SvFast.Diagnostics;

namespace SvFast.Risk.Baselines;

/// <summary>
/// Historical simulation: the coming return is one of a window's, each as likely. Every new return joins them and, unless the window
/// expands, displaces the oldest.
/// </summary>
internal sealed class HistoricalFilter(double[] window, bool expanding) : IBacktestFilter
{
    private readonly Queue<double> _byAge = new(window.Where(double.IsFinite));
    private readonly List<double> _sorted = [.. window.Where(double.IsFinite).Order()];

    public double Volatility => Math.Sqrt(Moments.Variance(CollectionsMarshal.AsSpan(_sorted)));

    /// <summary>Of n losses, the value at risk is the ⌈level × n⌉th largest, and the shortfall the mean of the worst level × n.</summary>
    public RiskMeasure GetRisk(double level, PositionSide side)
    {
        // Keeps a product such as 0.07 × 100 from rounding up past a whole number.
        const double Shrink = 1 - 1e-12;
        double Loss(int rank) => side == PositionSide.Short ? _sorted[^rank] : -_sorted[rank - 1];
        double inTail = level * _sorted.Count;
        int last = (int)Math.Ceiling(inTail * Shrink);
        double excess = Enumerable.Range(1, last).Sum(rank => Loss(rank) - Loss(last));
        return new(level, Loss(last), Loss(last) + (excess / inTail));
    }

    public DayScore? Update(int day, double value)
    {
        if (double.IsNaN(value))
        {
            return null;
        }

        // The return's rank among n others is uniform on n + 1 places.
        int found = _sorted.BinarySearch(value);
        int rank = found < 0 ? ~found : found;
        double pit = (rank + 0.5) / (_sorted.Count + 1);
        _sorted.Insert(rank, value);
        _byAge.Enqueue(value);
        if (!expanding)
        {
            _sorted.RemoveAt(_sorted.BinarySearch(_byAge.Dequeue()));
        }

        return new(pit, LogDensity: null);
    }
}
