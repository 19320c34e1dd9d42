using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>Turns a filter's points of the state into points of h. Without a Box-Cox transform they are the same.</summary>
internal sealed class StateLink<V>(double delta, int capacity)
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// The h, from the centre, that stands for a state outside the transform's range. No return has any likelihood there.
    /// </summary>
    public const float Outside = 400;

    // The least 1 + δα of a centre.
    private const double Edge = 1e-3;

    private readonly AlignedBuffer<V> _points = new(delta == 0 ? 0 : capacity);

    /// <summary>The points of h less <paramref name="logVariance"/>. They hold until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<V> Apply(double centre, ReadOnlySpan<V> offsets, out double logVariance)
    {
        logVariance = centre;
        if (delta == 0)
        {
            return offsets;
        }

        // Around a state c the transform is the same one, of (α − c) / (1 + δc).
        double inside = 1 + (delta * centre) > Edge ? centre : (Edge - 1) / delta;
        V shift = (float)(centre - inside);
        V stretch = (float)(1 / (1 + (delta * inside)));
        Span<V> points = _points.Span[..offsets.Length];
        for (int i = 0; i < points.Length; i++)
        {
            V point = LaneMath.InverseBoxCox((offsets[i] + shift) * stretch, (float)delta, out V valid);
            points[i] = V.Select(valid, point, Outside);
        }

        logVariance = BoxCox.LogVariance(inside, delta);
        return points;
    }
}
