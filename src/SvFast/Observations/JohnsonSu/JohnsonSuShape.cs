namespace SvFast.Observations;

/// <summary>
/// The constants of Johnson's (1949) SU law, standardised. With τ = tail, s = skew, ω = exp τ² and a standard normal ε,
/// <code>
/// sinh(τε + s) − sinh s = Scale z + Offset
/// Scale = √((ω − 1)(ω cosh 2s + 1) / 2)       Offset = (√ω − 1) sinh s
/// </code>
/// Both sides vanish with τ, and each is computed without a difference of nearly equal numbers.
/// </summary>
internal readonly struct JohnsonSuShape
{
    private readonly double _tail, _skew;

    public JohnsonSuShape(in SvParameters parameters)
    {
        _tail = parameters.Tail;
        _skew = parameters.Skew;

        // exp x − 1 = 2 tanh(x/2) / (1 − tanh(x/2)), which keeps its digits near zero.
        double tanh = Math.Tanh(_tail * _tail / 4);
        double excess = 2 * tanh / (1 - tanh);
        RootOmega = 1 + excess;
        SinhSkew = Math.Sinh(_skew);
        Offset = excess * SinhSkew;
        Scale = Math.Sqrt(excess * (RootOmega + 1) * ((RootOmega * RootOmega * (0.5 + (SinhSkew * SinhSkew))) + 0.5));
    }

    public double RootOmega { get; }

    public double SinhSkew { get; }

    public double Scale { get; }

    public double Offset { get; }

    /// <summary>z at a value of ε.</summary>
    public double ErrorAt(double shock)
    {
        double half = _tail * shock / 2;
        return ((2 * Math.Cosh(_skew + half) * Math.Sinh(half)) - Offset) / Scale;
    }
}
