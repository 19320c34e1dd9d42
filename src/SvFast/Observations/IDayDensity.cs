using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// One day of a law as the guided sampler needs it, with the law's parameters in each lane. A deviance here is h − 2 log f − log 2π,
/// where f is a density of z = y exp(−h/2).
/// </summary>
/// <remarks>
/// A law with a latent variable for each day writes it as a function of a variable v that is all but standard normal given z. The sampler
/// draws v and accounts for doing so.
/// </remarks>
internal interface IDayDensity<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Whether a day also has a measure, which then counts in its deviance. Only then is it loaded.</summary>
    static virtual bool HasMeasure => false;

    /// <summary>Whether v must be drawn. Where it need not, <see cref="Marginal"/> is exact and its shock is certain or unused.</summary>
    static abstract bool NeedsLatent(bool hasLeverage);

    /// <summary>Gives a lane its parameters.</summary>
    void Set(int lane, in SvParameters parameters);

    /// <summary>Takes the log measure of the day that is evaluated next, on the scale of h + offset; NaN if it has none.</summary>
    void LoadMeasure(float logMeasure, V offset)
    {
    }

    /// <summary>The deviance of z alone, and the shock given z. Where v is drawn, an error in either costs only efficiency.</summary>
    V Marginal(V z, V logVariance, out Shock<V> shock);

    /// <summary>
    /// The exact joint density of z and v, over the standard normal density at zero: it is <paramref name="factor"/> times that of the
    /// returned deviance. The factor is near one, and spares a logarithm.
    /// </summary>
    V Joint(V z, V logVariance, V latent, out V shock, out V factor);
}

/// <summary>The shock ε given the day's return, as Mean + Slope v + Curvature (v² − 1) / 2 for a standard normal v.</summary>
internal struct Shock<V>
    where V : unmanaged, ILanes<V>
{
    public V Mean, Slope, Curvature;
}

/// <summary>Makes something for a density type that is chosen at run time.</summary>
internal interface IDayDensityFactory<V, out T>
    where V : unmanaged, ILanes<V>
{
    T Create<TDensity>()
        where TDensity : unmanaged, IDayDensity<V>;
}
