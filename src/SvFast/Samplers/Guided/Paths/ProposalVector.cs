using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// One vector of proposals: the state equation m = Drift + φ state + Leverage ε in each lane, and what the passes carry from one stage of
/// a day to the next.
/// </summary>
internal struct ProposalVector<V>
    where V : unmanaged, ILanes<V>
{
    public V Mu, Phi, Drift, Leverage;

    /// <summary>The variance S of a state around m, its root and the inverse of that, for each <see cref="Transition"/>.</summary>
    public InlineArray3<V> Variances, Deviations, InverseDeviations;

    /// <summary>The day's return less the lane's mean equation.</summary>
    public V Residual;

    /// <summary>Backward: the day's anchor in terms of the state, which differs by lane where the link is not linear.</summary>
    public V Centre, Width;

    /// <summary>Backward: the day at each of its anchor's nodes.</summary>
    public InlineArray5<Node<V>> Nodes;

    /// <summary>Backward: the derivatives of the quartic through the nodes' values, and k = 1 / (1 − S C2).</summary>
    public V C1, C2, C3, C4, K;

    /// <summary>Forward: the state's mean m given the day before, and then the state itself.</summary>
    public V State;

    /// <summary>
    /// Forward: the state's law given all later days too, as (state − m) / √S: its mean, its deviation, κ3 / 6 and κ4 / 24.
    /// </summary>
    public V Shift, Scale, Third, Fourth;

    /// <summary>Forward: the day's log variance and standardised return, and its latent variable.</summary>
    public V LogVariance, Z, Latent;

    /// <summary>The log density of a tile of days is log(Product) − Deviance / 2. A product spares a logarithm a day.</summary>
    public V Deviance, Product;

    /// <summary>The log density of the finished tiles.</summary>
    public LaneSum<V> Total;

    public void Set(int lane, in SvParameters parameters, double logScale)
    {
        double mu = parameters.Mu - logScale;
        Lanes.At(ref Mu, lane) = (float)mu;
        Lanes.At(ref Phi, lane) = (float)parameters.Phi;
        Lanes.At(ref Drift, lane) = (float)(mu * (1 - (double)(float)parameters.Phi));
        Lanes.At(ref Leverage, lane) = (float)(parameters.Rho * parameters.Sigma);
        SetDeviation(lane, Transition.Start, parameters.StationaryDeviation);
        SetDeviation(lane, Transition.AfterReturn, parameters.ResidualDeviation);
        SetDeviation(lane, Transition.AfterMissingDay, parameters.Sigma);
    }

    /// <summary>The next day's m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V NextMean(V state, V shock) => V.MultiplyAdd(Leverage, shock, V.MultiplyAdd(Phi, state, Drift));

    /// <summary>Starts a pass.</summary>
    public void Reset()
    {
        State = Mu;
        Deviance = 0f;
        Product = 1f;
        Total = default;
    }

    /// <summary>Ends a tile, whose product counts to the given power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndTile(float power)
    {
        Total.Add(V.MultiplyAdd(LaneMath.Log(Product), power, Deviance * -0.5f));
        Deviance = 0f;
        Product = 1f;
    }

    private void SetDeviation(int lane, Transition transition, double deviation)
    {
        Lanes.At(ref Deviations[(int)transition], lane) = (float)deviation;
        Lanes.At(ref Variances[(int)transition], lane) = (float)(deviation * deviation);
        Lanes.At(ref InverseDeviations[(int)transition], lane) = (float)(1 / deviation);
    }
}

/// <summary>A day at one value of its state.</summary>
internal struct Node<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The day's own deviance, and the mean m of the next day's state.</summary>
    public V Deviance, NextMean;

    /// <summary>The log likelihood of the day and all later ones, less a constant.</summary>
    public V Value;

    /// <summary>Kept only where it is latent.</summary>
    public Shock<V> Shock;
}
