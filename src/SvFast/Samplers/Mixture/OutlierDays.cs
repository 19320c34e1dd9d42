using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// The days whose shock is too large for any table, each with a normal component of its own.
/// </summary>
/// <remarks>
/// The density of e = log ε² falls like exp(−eᵉ/2), faster than any normal. Beyond about 5.5 standard deviations a mixture explains a
/// crash by its widest component rather than by a higher volatility, and the exact correction then refuses every proposal. But out there
/// e is tightly determined, so one second-order expansion around its posterior mean, the anchor, is accurate. The warm-up finds the days
/// and their anchors, and then freezes them: they only shape the proposal. They are few, so this is scalar code, and the indicator kernel
/// sees them as missing.
/// </remarks>
internal sealed class OutlierDays<V>(int chains, int days)
    where V : unmanaged, ILanes<V>
{
    // In e: a day joins at 5.5 standard deviations and leaves below 4.5. The ceiling keeps a poor first anchor within float range.
    private const float EntryThreshold = 3.4f, ExitThreshold = 3f, Ceiling = 9f;
    private const double AveragingRate = 0.1;

    private readonly List<Outlier>[] _lanes = [.. Enumerable.Range(0, chains).Select(_ => new List<Outlier>(MaxOutliers(days)))];

    public List<Outlier> this[int lane] => _lanes[lane];

    /// <summary>Updates the days and their anchors from the current path: by Newton's step, or later by a running average.</summary>
    public void Adapt(ReturnLanes<V> returns, V level, ReadOnlySpan<V> path, bool average)
    {
        Span<Day<V>> days = returns.Days;
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            List<Outlier> outliers = _lanes[lane];
            for (int i = outliers.Count - 1; i >= 0; i--)
            {
                (int t, double anchor) = outliers[i];
                double e = Math.Min(Lanes.Get(days[t].LogSquare - level - path[t], lane), Ceiling);
                outliers[i] = new(t, average ? anchor + (AveragingRate * (e - anchor)) : e);
                if (outliers[i].Anchor < ExitThreshold)
                {
                    outliers.RemoveAt(i);
                    Lanes.At(ref days[t].Sign, lane) = Math.Sign(Lanes.Get(days[t].Return, lane));
                }
            }
        }

        for (int t = 0; t < days.Length; t++)
        {
            V e = (days[t].LogSquare - level - path[t]) & days[t].Observed;
            for (int lane = 0; lane < _lanes.Length; lane++)
            {
                AdmitDay(lane, t, Lanes.At(ref e, lane), returns.Length(lane));
            }
        }

        MarkAsMissing(days);
    }

    /// <summary>Adds the days that one lane's path leaves beyond the threshold, and returns whether there were any.</summary>
    public bool Admit(int lane, ReturnLanes<V> returns, V level, ReadOnlySpan<V> path)
    {
        Span<Day<V>> days = returns.Days;
        int before = _lanes[lane].Count;
        for (int t = 0; t < days.Length; t++)
        {
            AdmitDay(lane, t, Lanes.Get((days[t].LogSquare - level - path[t]) & days[t].Observed, lane), returns.Length(lane));
        }

        MarkAsMissing(days);
        return _lanes[lane].Count > before;
    }

    /// <summary>Makes the days look missing to the kernels.</summary>
    public void MarkAsMissing(Span<Day<V>> days)
    {
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            foreach (Outlier outlier in _lanes[lane])
            {
                Lanes.At(ref days[outlier.Day].Sign, lane) = 0;
            }
        }
    }

    /// <summary>Puts the days into a linear model that has them as missing.</summary>
    public void Linearise(ReadOnlySpan<Day<V>> days, V betas, Span<LinearDay<V>> linear)
    {
        for (int lane = 0; lane < _lanes.Length; lane++)
        {
            foreach ((int t, double anchor) in _lanes[lane])
            {
                // log f has slope ½ − λ and curvature −λ at the anchor, and |ε| = exp(e/2) has slope |ε|/2.
                double size = Math.Exp(anchor / 2);
                double precision = size * size / 2;
                double logSquare = Lanes.Get(days[t].LogSquare, lane);
                int sign = Math.Sign(Lanes.Get(days[t].Return, lane));
                double beta = Lanes.Get(betas, lane) * sign * sign;
                Lanes.At(ref linear[t].Observation, lane) = (float)(logSquare - anchor + 1 - ((1 + (beta * sign * size)) / 2 / precision));
                Lanes.At(ref linear[t].Precision, lane) = (float)(precision * sign * sign);
                Lanes.At(ref linear[t].Shock, lane) = (float)((sign * size * (1 + ((logSquare - anchor) / 2))) - beta);
                Lanes.At(ref linear[t].ShockSlope, lane) = (float)(sign * size / 2);
            }
        }
    }

    /// <summary>The days' part of one lane's log weight: log f less its expansion.</summary>
    public double LogWeight(int lane, ReadOnlySpan<Day<V>> days, in PathView<V> view)
    {
        double logWeight = 0;
        double beta = Lanes.Get(view.Dynamics.Beta, lane);
        foreach ((int t, double anchor) in _lanes[lane])
        {
            double y = Lanes.Get(days[t].Return, lane);
            double h = Lanes.Get(view.Path[t] + view.Dynamics.Level, lane);
            double step = Lanes.Get(days[t].LogSquare, lane) - h - anchor;
            double anchorShock = Math.Sign(y) * Math.Exp(anchor / 2);
            double shock = y * Math.Exp(-h / 2);
            double linearShock = anchorShock * (1 + (step / 2));
            double leverage = Lanes.Get(view.Dynamics.Leverage, lane);
            double eta = Lanes.Get(view.Shock(t), lane) + (leverage * beta);
            double exactResidual = eta - (leverage * shock);
            double linearResidual = eta - (leverage * linearShock);
            logWeight += beta * (shock - linearShock);
            logWeight += ((anchorShock * anchorShock * (1 + step + (step * step / 2))) - (shock * shock)) / 2;
            double residualVariance = Lanes.Get(view.Dynamics.ResidualVariance, lane);
            logWeight += ((linearResidual * linearResidual) - (exactResidual * exactResidual)) / (2.0 * residualVariance);
        }

        return logWeight;
    }

    private static int MaxOutliers(int length) => 16 + (length / 50);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdmitDay(int lane, int day, float e, int length)
    {
        if (e > EntryThreshold && _lanes[lane].Count < MaxOutliers(length))
        {
            // Not at e itself: the widest component has drawn it far out, and the averaging may not have time to recover.
            _lanes[lane].Add(new(day, ExitThreshold + AveragingRate));
        }
    }
}

internal readonly record struct Outlier(int Day, double Anchor);
