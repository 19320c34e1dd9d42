using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using SvFast.States;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// The stages of a day that involve its return. Like <see cref="StateKernel{V}"/>'s, each is a loop over several vectors.
/// </summary>
internal static class DayKernel<V, TDensity, TLink>
    where V : unmanaged, ILanes<V>
    where TDensity : unmanaged, IDayDensity<V>
    where TLink : unmanaged, ILink<V>
{
    /// <summary>Writes the day's deviance and the next day's m at each node of the anchor.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Evaluate(Span<ProposalVector<V>> vectors, Span<TDensity> densities, Span<TLink> links, in Anchor anchor)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            ref TDensity density = ref densities[j];
            ref TLink link = ref links[j];
            vector.Centre = anchor.StateCentre<V, TLink>(ref link, out vector.Width);
            for (int k = 0; k < Anchor.NodeCount; k++)
            {
                ref Node<V> node = ref vector.Nodes[k];
                V state = TLink.IsLinear ? anchor.LogVariances[k] : V.MultiplyAdd(vector.Width, Anchor.Nodes[k], vector.Centre);
                V h = link.LogVariance(state, out _);
                V z = vector.Residual * (TLink.IsLinear ? anchor.InverseVolatilities[k] : LaneMath.InverseVolatility(h));
                node.Deviance = density.Marginal(z, h, out Shock<V> shock);
                node.NextMean = vector.NextMean(state, shock.Mean);
                if (TDensity.NeedsLatent(hasLeverage: true))
                {
                    node.Shock = shock;
                }
            }
        }
    }

    /// <summary>The same for a missing day, which has neither a deviance nor a shock.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void EvaluateMissing(Span<ProposalVector<V>> vectors, Span<TLink> links, in Anchor anchor)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            vector.Centre = anchor.StateCentre<V, TLink>(ref links[j], out vector.Width);
            for (int k = 0; k < Anchor.NodeCount; k++)
            {
                vector.Nodes[k].Deviance = 0f;
                vector.Nodes[k].NextMean = vector.NextMean(V.MultiplyAdd(vector.Width, Anchor.Nodes[k], vector.Centre), 0f);
            }
        }
    }

    /// <summary>Finds h and z for the state that has been drawn.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Standardise(Span<ProposalVector<V>> vectors, Span<TLink> links, bool isObserved)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            V h = links[j].LogVariance(vector.State, out V valid);
            vector.LogVariance = h;
            vector.Z = vector.Residual * LaneMath.InverseVolatility(h);
            if (!TLink.IsLinear && isObserved)
            {
                // A state that has no log variance has no likelihood.
                vector.Deviance += V.Select(valid, 0f, float.PositiveInfinity);
            }
        }
    }

    /// <summary>Counts the return's density, and leaves the next day's m.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Observe(Span<ProposalVector<V>> vectors, Span<TDensity> densities)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            vector.Deviance += densities[j].Marginal(vector.Z, vector.LogVariance, out Shock<V> shock);
            vector.State = vector.NextMean(vector.State, shock.Mean);
        }
    }

    /// <summary>Draws the latent variable, tilted by what the later days say, and counts the density with which it was drawn.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void DrawLatent(
        Span<ProposalVector<V>> vectors, Span<TDensity> densities, ReadOnlySpan<Message<V>> next, float nextReach, ReadOnlySpan<V> normals,
        int stride)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            ref readonly Message<V> message = ref next[j];
            densities[j].Marginal(vector.Z, vector.LogVariance, out Shock<V> shock);
            V x = vector.NextMean(vector.State, shock.Mean) - message.Origin;
            V score = message.Tilt(x, nextReach, vector.Leverage, shock, out V precision, out _);
            V deviation = V.Sqrt(1f / precision);
            V normal = normals[j * stride];
            vector.Latent = V.MultiplyAdd(score, deviation, normal) * deviation;
            vector.Deviance = V.MultiplyAdd(-normal, normal, vector.Deviance);
            vector.Product *= deviation;
        }
    }

    /// <summary>Counts the joint density of the return and the latent variable, and leaves the next day's m.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void ObserveWithLatent(Span<ProposalVector<V>> vectors, Span<TDensity> densities)
    {
        for (int j = 0; j < vectors.Length; j++)
        {
            ref ProposalVector<V> vector = ref vectors[j];
            vector.Deviance += densities[j].Joint(vector.Z, vector.LogVariance, vector.Latent, out V shock, out V factor);
            vector.Product *= factor;
            vector.State = vector.NextMean(vector.State, shock);
        }
    }

    /// <summary>The expected shock of a return at a log variance.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static V ShockAt(V h, V residual, ref TDensity density)
    {
        density.Marginal(residual * LaneMath.InverseVolatility(h), h, out Shock<V> shock);
        return shock.Mean;
    }
}
