using System.Runtime.CompilerServices;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// The stages of a day that concern the state alone, and so are the same for every model. A day's operations form one long chain, so each
/// stage is a short loop over several vectors, which the processor overlaps.
/// </summary>
internal static class StateKernel<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>
    /// Takes from each node's deviance what a latent shock adds to the next day's message G: log E exp G, less G at the mean.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AverageOverShock(Span<ProposalVector<V>> vectors, ReadOnlySpan<Message<V>> next, float nextReach)
    {
        V reach = nextReach;
        for (int j = 0; j < vectors.Length; j++)
        {
            V leverage = vectors[j].Leverage;
            ref readonly Message<V> message = ref next[j];
            foreach (ref Node<V> node in vectors[j].Nodes)
            {
                V score = message.Tilt(node.NextMean - message.Origin, reach, leverage, node.Shock, out V precision, out V spread);
                node.Deviance -= V.MultiplyAdd(score, score / precision, spread);
            }
        }
    }

    /// <summary>Gives each node its value: the day's log density, plus the next day's message at the mean that the node leads to.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AddNextMessage(Span<ProposalVector<V>> vectors, ReadOnlySpan<Message<V>> next, float nextReach)
    {
        V reach = nextReach;
        for (int j = 0; j < vectors.Length; j++)
        {
            Message<V> message = next[j];
            foreach (ref Node<V> node in vectors[j].Nodes)
            {
                node.Value = message.AddTo(node.Deviance * -0.5f, node.NextMean - message.Origin, reach);
            }
        }
    }

    /// <summary>Fits a quartic to the nodes' values, and writes its derivatives c1 to c4 at the centre, and k = 1 / (1 − S c2).</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Interpolate<TLink>(Span<ProposalVector<V>> vectors, float width, in Differences differences, Transition transition)
        where TLink : unmanaged, ILink<V>
    {
        Differences rule = TLink.IsLinear ? differences.For(width) : differences;
        foreach (ref ProposalVector<V> vector in vectors)
        {
            V innerOdd = vector.Nodes[3].Value - vector.Nodes[1].Value;
            V outerOdd = vector.Nodes[4].Value - vector.Nodes[0].Value;
            V innerEven = V.MultiplyAdd(vector.Nodes[2].Value, -2f, vector.Nodes[3].Value + vector.Nodes[1].Value);
            V outerEven = V.MultiplyAdd(vector.Nodes[2].Value, -2f, vector.Nodes[4].Value + vector.Nodes[0].Value);
            V c1 = V.MultiplyAdd(innerOdd, rule.Inner1, outerOdd * rule.Outer1);
            V c2 = V.MultiplyAdd(innerEven, rule.Inner2, outerEven * rule.Outer2);
            V c3 = V.MultiplyAdd(innerOdd, rule.Inner3, outerOdd * rule.Outer3);
            V c4 = V.MultiplyAdd(innerEven, rule.Inner4, outerEven * rule.Outer4);
            if (!TLink.IsLinear)
            {
                V first = 1f / vector.Width;
                V second = first * first;
                c1 *= first;
                c2 *= second;
                c3 *= first * second;
                c4 *= second * second;
            }

            // An upward curve would grow from day to day, and Convolve's series hold only for small V^(3/2) c3 and V² c4.
            const float LargestTerm = 1.5f;
            V inverseDeviation = vector.InverseDeviations[(int)transition];
            V inverseVariance = inverseDeviation * inverseDeviation;
            c2 = V.Min(c2, 0f);
            V precision = inverseVariance - c2;
            V bound = precision * LargestTerm;
            vector.C1 = c1;
            vector.C2 = c2;
            vector.C3 = LaneMath.Clamp(c3, bound * inverseDeviation);
            vector.C4 = LaneMath.Clamp(c4, bound * precision);
            vector.K = inverseVariance / precision;
        }
    }

    /// <summary>
    /// Makes the day's message by convolving that quartic, whose value at the centre a is c0, with N(0, S). With V = S k, the result has
    /// this value and these derivatives at a − S c1:
    /// <code>
    /// g0 = c0 − S c1²/2 + log(k)/2 + V² (c4/8 + 5V c3²/24)
    /// g1 = c1 + kV c3 (1/2 + V² (2 c4/3 + 5V c3²/8))
    /// g2 = k c2 + k² V (c4 + 2V c3²) / 2
    /// g3 = k³ c3 (1 + V² (7 c4 + 8V c3²) / 2)
    /// g4 = k⁴ (c4 + 3V c3²)
    /// </code>
    /// The message leaves out g0, which goes to the total.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Convolve(Span<ProposalVector<V>> vectors, Span<Message<V>> messages, Transition transition)
    {
        messages = messages[..vectors.Length];
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            V s = vector.Variances[(int)transition];
            V k = vector.K;
            V c1 = vector.C1;
            V c3 = vector.C3;
            V c4 = vector.C4;
            V v = s * k;
            V k2 = k * k;
            V v2 = v * v;
            V kc3 = k * c3;
            V vc33 = v * (c3 * c3);
            V sc1 = s * c1;
            ref Message<V> message = ref messages[j];
            message.Origin = vector.Centre - sc1;
            message.G1 = V.MultiplyAdd(v * kc3, V.MultiplyAdd(v2, V.MultiplyAdd(vc33, 5f / 8, c4 * (2f / 3)), 0.5f), c1);
            message.G2 = V.MultiplyAdd(v * k2, V.MultiplyAdd(c4, 0.5f, vc33), vector.C2 * k) * 0.5f;
            message.G3 = k2 * kc3 * V.MultiplyAdd(v2, V.MultiplyAdd(vc33, 4f / 6, c4 * (3.5f / 6)), 1f / 6);
            message.G4 = k2 * k2 * V.MultiplyAdd(vc33, 3f / 24, c4 * (1f / 24));
            V deviance = V.MultiplyAdd(vector.Nodes[2].Value, -2f, V.MultiplyAdd(sc1, c1, vector.Deviance));
            vector.Deviance = V.MultiplyAdd(v2, V.MultiplyAdd(vc33, -5f / 12, c4 * -0.25f), deviance);
            vector.Product *= k;
        }
    }

    /// <summary>
    /// Finds the law of the day's state given m and the message G. It has the mean m + S G′ and the variance S + S² G″, and the higher
    /// cumulants S³ G‴ and S⁴ G⁗.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Condition(Span<ProposalVector<V>> vectors, ReadOnlySpan<Message<V>> messages, float reach, Transition transition)
    {
        // The limits of the variance over S. A first state's S is its stationary variance, which may be far larger than its posterior's.
        const float LargestRatio = 2;
        V leastRatio = transition == Transition.Start ? 1e-5f : 0.05f;
        messages = messages[..vectors.Length];
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            ref readonly Message<V> message = ref messages[j];
            V deviation = vector.Deviations[(int)transition];
            V slope = message.Slope(vector.State - message.Origin, reach, out V curvature, out V third);
            V scale = V.Sqrt(V.Min(V.Max(V.MultiplyAdd(vector.Variances[(int)transition], curvature, 1f), leastRatio), LargestRatio));
            V unit = deviation / scale;
            V unitSquared = unit * unit;
            vector.Shift = deviation * slope;
            vector.Scale = scale;
            vector.Third = unitSquared * (unit * third);
            vector.Fourth = unitSquared * (unitSquared * message.G4);
        }
    }

    /// <summary>
    /// Draws the state from that law, and counts its density given the day before over the density with which it was drawn.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Draw(Span<ProposalVector<V>> vectors, ReadOnlySpan<V> normals, int stride, Transition transition)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            V normal = normals[j * stride];
            V variate = CornishFisher.Map(normal, vector.Third, vector.Fourth, out V slope);
            V innovation = V.MultiplyAdd(vector.Scale, variate, vector.Shift);
            vector.State = V.MultiplyAdd(vector.Deviations[(int)transition], innovation, vector.State);
            vector.Deviance = V.MultiplyAdd(innovation - normal, innovation + normal, vector.Deviance);
            vector.Product *= slope * vector.Scale;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void EndTile(Span<ProposalVector<V>> vectors, float power)
    {
        foreach (ref ProposalVector<V> vector in vectors)
        {
            vector.EndTile(power);
        }
    }
}
