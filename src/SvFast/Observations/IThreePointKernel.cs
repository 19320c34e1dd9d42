using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// An <see cref="ErrorKernel{V}"/> whose ε given the return is too widely spread for two values to reach the grid filter's accuracy. Two
/// are enough beside the Monte Carlo error of particles, so the third is given only on request.
/// </summary>
internal interface IThreePointKernel<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// Makes every later <see cref="ErrorKernel{V}.AddLikelihood"/> give a third value of ε at each point. Returns the buffer that receives
    /// it with its probability, which is as long as <see cref="ErrorKernel{V}.Alternatives"/>.
    /// </summary>
    AlignedBuffer<(V Shock, V Probability)> AddThirdShocks();
}
