using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// A series of returns in each lane, each divided by its own scale so that single precision suffices in any units. At least one
/// missing day pads the end: the state after the last return is part of the path, and no kernel needs a last-day case.
/// </summary>
internal sealed class ReturnLanes<V>(int capacity)
    where V : unmanaged, ILanes<V>
{
    // Keeps a tiny return distinct from a missing one, and its square a normal float. No likelihood can tell it from zero.
    private const double Smallest = 1e-15;

    // exp(−17). Far to the left log f is linear in log y², so a floor there leaves the proposal for h as it should be, and it keeps
    // the mixture where it fits.
    private const float SquareFloor = 4.139938e-8f;

    private readonly AlignedBuffer<Day<V>> _days = new(capacity + 1);
    private V _lengths;
    private bool _prepared = true;

    public int Count => capacity + 1;

    /// <summary>The number of returns in each lane, as an integer.</summary>
    public V Lengths => _lengths;

    public Span<Day<V>> Days
    {
        get
        {
            if (!_prepared)
            {
                Prepare(_days.Span);
                _prepared = true;
            }

            return _days.Span;
        }
    }

    /// <summary>A scaled return as the kernels hold it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Narrow(double y) => double.IsNaN(y) ? 0 : (float)(Math.Abs(y) < Smallest ? Math.CopySign(Smallest, y) : y);

    /// <summary>The days, for a caller that is about to write every <see cref="Day{V}.Return"/> anew.</summary>
    public Span<Day<V>> Rewrite()
    {
        _prepared = false;
        return _days.Span;
    }

    public int Length(int lane) => Lanes.IntAt(ref _lengths, lane);

    /// <summary>Puts <paramref name="returns"/> over <paramref name="scale"/> into a lane. NaN is a missing day.</summary>
    public void Load(int lane, ReadOnlySpan<double> returns, double scale)
    {
        Debug.Assert(returns.Length < Count, "At least one missing day must pad the series.");
        Debug.Assert(scale > 0 && double.IsFinite(scale), "The scale must be positive and finite.");
        Span<Day<V>> days = _days.Span;
        for (int t = 0; t < days.Length; t++)
        {
            Lanes.At(ref days[t].Return, lane) = t < returns.Length ? Narrow(returns[t] / scale) : 0;
        }

        Lanes.IntAt(ref _lengths, lane) = returns.Length;
        _prepared = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Prepare(Span<Day<V>> days)
    {
        foreach (ref Day<V> day in days)
        {
            V square = day.Return * day.Return;
            V observed = LaneMath.IsNonzero(day.Return);
            day.LogSquare = LaneMath.Log(V.Max(square, SquareFloor)) & observed;
            // The return's sign bit on a magnitude of one.
            day.Sign = ((day.Return & -0f) ^ 1f) & observed;
        }
    }
}
