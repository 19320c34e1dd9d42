using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Updates x(t) = h(t) − μ one day at a time by Metropolis-Hastings, after Jacquier, Polson and Rossi (2004). The conditional deviance is
/// <code>
/// (x − φ x(t−1) − ρσ ε(t−1))² / Q(t−1)  +  x + ε(x)²  +  (x(t+1) − φ x − ρσ ε(x))² / Q(t),      ε(x) = y exp(−(μ + x)/2) − β
/// </code>
/// and the proposal is the normal of one Gauss-Newton step from a point that depends on the neighbours alone.
/// </summary>
internal static class SingleMoveKernel<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Writes ε for every day of a path.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Standardise(ReadOnlySpan<Day<V>> days, in Dynamics<V> dynamics, ReadOnlySpan<V> path, Span<V> shocks)
    {
        for (int t = 0; t < days.Length; t++)
        {
            shocks[t] = Shock(days[t], dynamics, path[t]);
        }
    }

    /// <summary>
    /// Updates the even days and then the odd ones, which leaves no iteration waiting for the one before. Keeps <paramref name="shocks"/>
    /// in step with <paramref name="path"/>, and returns the number of days that moved, as an integer.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static V Update(
        ReadOnlySpan<Day<V>> days, in Dynamics<V> dynamics, V lengths, ReadOnlySpan<V> normals, ReadOnlySpan<V> uniforms, Span<V> path,
        Span<V> shocks)
    {
        Debug.Assert(path.Length > days.Length, "The path must run one day past the padded days.");
        V moves = V.Int(0);
        V phi = dynamics.Phi;
        V leverage = dynamics.Leverage;
        V observedPrecision = 1f / dynamics.ResidualVariance;
        V missingPrecision = 1f / dynamics.NoiseVariance(V.Int(-1));
        for (int parity = 0; parity < 2; parity++)
        {
            for (int t = parity; t < days.Length; t += 2)
            {
                ref readonly Day<V> day = ref days[t];
                V inside = V.LessThanInt(V.Int(t), lengths);
                V half = day.Observed & 0.5f;
                V next = path[t + 1];
                V nextPrecision = V.Select(day.Observed, observedPrecision, missingPrecision) & inside;
                V priorPrecision =
                    t == 0 ? 1f / dynamics.StationaryVariance : V.Select(days[t - 1].Observed, observedPrecision, missingPrecision);
                V priorMean = t == 0 ? 0f : V.MultiplyAdd(phi, path[t - 1], leverage * shocks[t - 1]);

                V anchor = V.Select(inside, (priorMean + next) * 0.5f, priorMean);
                V anchorShock = Shock(day, dynamics, anchor);
                V z = anchorShock + (dynamics.Beta & day.Observed);
                V halfSquare = z * z * 0.5f;
                V slope = phi - (leverage * z * 0.5f);
                V precision = V.MultiplyAdd(nextPrecision * slope, slope, priorPrecision + halfSquare);
                V deviation = 1f / V.Sqrt(precision);
                V gradient = V.MultiplyAdd(
                    nextPrecision * slope, next - V.MultiplyAdd(phi, anchor, leverage * anchorShock),
                    (priorPrecision * (priorMean - anchor)) + (anchorShock * z * 0.5f) - half);
                V centre = V.MultiplyAdd(gradient * deviation, deviation, anchor);
                V proposal = V.MultiplyAdd(deviation, normals[t], centre);
                V proposalShock = Shock(day, dynamics, proposal);

                Conditional target = new(priorMean, priorPrecision, next, nextPrecision, half + half, centre, precision);
                V devianceDrop =
                    target.DevianceDifference(dynamics, path[t], shocks[t]) - target.DevianceDifference(dynamics, proposal, proposalShock);
                V accepted = LaneMath.Accepts(devianceDrop * 0.5f, uniforms[t]);
                path[t] = V.Select(accepted, proposal, path[t]);
                shocks[t] = V.Select(accepted, proposalShock, shocks[t]);
                moves = V.SubtractInt(moves, accepted & inside);
            }
        }

        return moves;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Shock(in Day<V> day, in Dynamics<V> dynamics, V x) =>
        day.Standardise(dynamics.Level + x) - (dynamics.Beta & day.Observed);

    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Conditional(V priorMean, V priorPrecision, V next, V nextPrecision, V observed, V centre, V precision)
    {
        /// <summary>The target's deviance less the proposal's.</summary>
        [MethodImpl(AggressiveInlining)]
        public V DevianceDifference(in Dynamics<V> dynamics, V x, V shock)
        {
            V before = x - priorMean;
            V after = next - V.MultiplyAdd(dynamics.Phi, x, dynamics.Leverage * shock);
            V offCentre = x - centre;
            V own = V.MultiplyAdd(shock, shock, observed * offCentre) - (precision * offCentre * offCentre);
            return V.MultiplyAdd(priorPrecision * before, before, V.MultiplyAdd(nextPrecision * after, after, own));
        }
    }
}
