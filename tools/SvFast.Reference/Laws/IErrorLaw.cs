namespace SvFast.Reference.Laws;

/// <summary>The joint law of a day's standardised return z = (y − mean) exp(−h/2) and its shock ε, which moves the next state.</summary>
internal interface IErrorLaw
{
    /// <summary>Adds terms whose densities sum to that of z: one for each shock that z can have come from.</summary>
    void AddTerms(double z, List<Term> terms);

    /// <summary>P(Z ≤ z), for a negative z.</summary>
    double Probability(double z);

    /// <summary>E[Z; Z ≤ z], for a negative z.</summary>
    double PartialMean(double z);

    (double Z, double Shock) Draw(Random random);
}

/// <summary>A part of the density of a standardised return, and the shock that goes with it.</summary>
internal readonly record struct Term(double Density, double Shock);
