using System.Runtime.CompilerServices;

namespace SvFast.Samplers;

/// <summary>
/// The weights that turn a function's values at an anchor's nodes into its first four derivatives at the centre. With f(±) the values at
/// the inner or the outer pair of nodes, an odd derivative weighs f(+) − f(−) and an even one f(+) + f(−) − 2 f(0).
/// </summary>
internal struct Differences
{
    private const float A = Anchor.InnerNode, B = Anchor.OuterNode, Gap = (B * B) - (A * A);

    public float Inner1, Outer1, Inner2, Outer2, Inner3, Outer3, Inner4, Outer4;

    /// <summary>For a width of one: the derivatives of the quartic through the five values.</summary>
    public static Differences Quartic => new()
    {
        Inner1 = B * B / (2 * A * Gap),
        Outer1 = -A * A / (2 * B * Gap),
        Inner2 = B * B / (A * A * Gap),
        Outer2 = -A * A / (B * B * Gap),
        Inner3 = -3 / (A * Gap),
        Outer3 = 3 / (B * Gap),
        Inner4 = -12 / (A * A * Gap),
        Outer4 = 12 / (B * B * Gap),
    };

    /// <summary>
    /// Those of the quadratic that is nearest to it under the anchor's normal law. It is less accurate, but safe while the anchors are
    /// still far from the path.
    /// </summary>
    public static Differences Quadratic => new()
    {
        Inner1 = Quartic.Inner1 + (Quartic.Inner3 / 2),
        Outer1 = Quartic.Outer1 + (Quartic.Outer3 / 2),
        Inner2 = Quartic.Inner2 + (Quartic.Inner4 / 2),
        Outer2 = Quartic.Outer2 + (Quartic.Outer4 / 2),
    };

    /// <summary>The same rule for nodes of another width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Differences For(float width)
    {
        float first = 1 / width;
        float second = first * first;
        return new()
        {
            Inner1 = Inner1 * first,
            Outer1 = Outer1 * first,
            Inner2 = Inner2 * second,
            Outer2 = Outer2 * second,
            Inner3 = Inner3 * (second * first),
            Outer3 = Outer3 * (second * first),
            Inner4 = Inner4 * (second * second),
            Outer4 = Outer4 * (second * second),
        };
    }
}
