namespace SvFast.Parameters;

/// <summary>An open interval, with a smooth map from the real line onto it.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval Real => new(double.NegativeInfinity, double.PositiveInfinity);

    public static Interval Positive => new(0, double.PositiveInfinity);

    public static Interval Correlation => new(-1, 1);

    public double Width => Upper - Lower;

    public bool IsBounded => double.IsFinite(Width);

    public bool Contains(double value) => value > Lower && value < Upper;

    /// <summary>
    /// Maps an unconstrained u into the interval: by the logistic function if both ends are finite, by Lower + exp u if only the lower one
    /// is, and otherwise by the identity. Returns the value x, the Jacobian dx/du, and d log(dx/du) / du.
    /// </summary>
    public (double Value, double Jacobian, double LogJacobianSlope) Constrain(double free)
    {
        if (IsBounded)
        {
            double odds = Math.Exp(-Math.Abs(free));
            double nearer = odds / (1 + odds);
            double jacobian = Width * nearer * (1 - nearer);
            return free < 0
                ? (Lower + (Width * nearer), jacobian, 1 - (2 * nearer))
                : (Upper - (Width * nearer), jacobian, (2 * nearer) - 1);
        }

        if (double.IsFinite(Lower))
        {
            double excess = Math.Exp(free);
            return (Lower + excess, excess, 1);
        }

        return (free, 1, 0);
    }

    /// <summary>The inverse of <see cref="Constrain"/>.</summary>
    public double Unconstrain(double value) =>
        IsBounded ? Math.Log((value - Lower) / (Upper - value)) : double.IsFinite(Lower) ? Math.Log(value - Lower) : value;
}
