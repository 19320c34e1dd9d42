using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The sufficient statistics of the state equation over a set of days: the cross products of (1, x, ε, r), where r = x(t+1) − φ₀ x(t).
/// Taking out a φ₀ near φ keeps the sums small enough for single precision.
/// </summary>
internal struct PathMoments<V>
    where V : unmanaged, ILanes<V>
{
    private const int Tile = 32;

    private LaneSum<V> _count, _x, _e, _r, _xx, _xe, _xr, _ee, _er, _rr;

    /// <summary>Sums over the days with a return or, if <paramref name="observed"/> is false, over those without.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(ReadOnlySpan<Day<V>> days, bool observed, V lengths, V phi0, ReadOnlySpan<V> path, ReadOnlySpan<V> shocks)
    {
        this = default;
        V flip = V.Int(observed ? 0 : -1);
        for (int start = 0; start < days.Length; start += Tile)
        {
            V count = 0f, sx = 0f, se = 0f, sr = 0f, xx = 0f, xe = 0f, xr = 0f, ee = 0f, er = 0f, rr = 0f;
            for (int t = start, end = Math.Min(start + Tile, days.Length); t < end; t++)
            {
                V chosen = (days[t].Observed ^ flip) & V.LessThanInt(V.Int(t), lengths);
                V x = path[t] & chosen;
                V e = shocks[t] & chosen;
                V r = (path[t + 1] & chosen) - (phi0 * x);
                count += chosen & 1f;
                sx += x;
                se += e;
                sr += r;
                xx = V.MultiplyAdd(x, x, xx);
                xe = V.MultiplyAdd(x, e, xe);
                xr = V.MultiplyAdd(x, r, xr);
                ee = V.MultiplyAdd(e, e, ee);
                er = V.MultiplyAdd(e, r, er);
                rr = V.MultiplyAdd(r, r, rr);
            }

            _count.Add(count);
            _x.Add(sx);
            _e.Add(se);
            _r.Add(sr);
            _xx.Add(xx);
            _xe.Add(xe);
            _xr.Add(xr);
            _ee.Add(ee);
            _er.Add(er);
            _rr.Add(rr);
        }
    }

    public readonly double Count(int lane) => _count[lane];

    /// <summary>The sum of u = r − <paramref name="a"/> x − <paramref name="b"/> ε, and the sum of its square.</summary>
    public readonly (double Sum, double SumOfSquares) Residuals(int lane, double a, double b) => (
        _r[lane] - (a * _x[lane]) - (b * _e[lane]),
        _rr[lane] + (a * a * _xx[lane]) + (b * b * _ee[lane]) + (2 * ((a * b * _xe[lane]) - (a * _xr[lane]) - (b * _er[lane]))));
}
