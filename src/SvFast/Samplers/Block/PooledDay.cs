using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// What makes one return y = √Σ y(i)² stand for several that share its h. Their log density is −Count h/2 − (y exp(−h/2) − Beta)² / 2
/// and a constant, where Beta = Σ β(i) y(i) / y.
/// </summary>
internal struct PooledDay<V>
    where V : unmanaged, ILanes<V>
{
    public V Count;
    public V Beta;
}
