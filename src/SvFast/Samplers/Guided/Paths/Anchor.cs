using System.Runtime.CompilerServices;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Where a day's message is fitted: at five Gauss-Hermite nodes for the mean and standard deviation of the day's h at the posterior mode.
/// Anchors are shared by all proposals, and fixed before any draw is kept. They are in terms of h, which the returns pin down whatever the
/// link's parameters are.
/// </summary>
internal struct Anchor
{
    public const int NodeCount = 5;

    /// <summary>The positive roots of the Hermite polynomial He(5).</summary>
    public const float InnerNode = GaussHermite.InnerNode5, OuterNode = GaussHermite.OuterNode5;

    // Over a narrower range, rounding would swamp a fourth difference. Over a wider one, a quartic cannot follow exp(−h).
    private const float LeastWidth = 0.15f, LargestWidth = 0.55f;

    private const float ReachInDeviations = 3.5f;

    public float Centre, Deviation;

    /// <summary>What the <see cref="VarianceDesign"/> adds to the day's h at the mode. The centre and the nodes are without it.</summary>
    public float Offset;

    /// <summary>How far from its origin the day's message is trusted, in terms of the state.</summary>
    public float Reach;

    /// <summary>h at each node, and exp(−h/2).</summary>
    public InlineArray5<float> LogVariances, InverseVolatilities;

    /// <summary>The nodes for a standard normal.</summary>
    public static ReadOnlySpan<float> Nodes => [-OuterNode, -InnerNode, 0, InnerNode, OuterNode];

    /// <summary>The unit in which the nodes lie around the centre.</summary>
    public readonly float Width
    {
        [MethodImpl(AggressiveInlining)]
        get => float.MinNative(Deviation, LargestWidth);
    }

    /// <summary>Moves the anchor to a mean and a deviation of h, where h rises with the state at the given slope.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Place(float mean, float deviation, float slope)
    {
        Centre = mean;
        Deviation = float.MaxNative(deviation, LeastWidth);
        Reach = ReachInDeviations * Deviation / slope;
        for (int k = 0; k < NodeCount; k++)
        {
            LogVariances[k] = mean + (Width * Nodes[k]);
            InverseVolatilities[k] = Lanes.Get(LaneMath.InverseVolatility<ScalarLane>(LogVariances[k]), 0);
        }
    }

    /// <summary>
    /// The centre and the width in terms of each lane's state. The width is cut to keep the nodes well within the link's range.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V StateCentre<V, TLink>(ref TLink link, out V width)
        where V : unmanaged, ILanes<V>
        where TLink : unmanaged, ILink<V>
    {
        const float LeastWidthsToEdge = 5;
        V centre = link.State(Centre, out V slope);
        width = TLink.IsLinear ? Width : Width / (slope * V.Max(link.Curvature * (LeastWidthsToEdge * Width), 1f));
        return centre;
    }
}
