namespace SvFast.Reference;

/// <summary>Unbounded coordinates for a model's parameters, in which the posterior is close to normal.</summary>
/// <param name="origin">The values at which every coordinate is zero.</param>
/// <param name="days">The length of the series.</param>
internal sealed class Coordinates(Values origin, int days)
{
    // The measure's parameters are known several times more closely than the others.
    private const double MeasureUnit = 0.25;

    public string[] Names { get; } = [.. origin.Keys];

    /// <summary>The values at a position, and the log Jacobian there; null beyond the limits at which the prior is cut off.</summary>
    public (Values Values, double LogJacobian)? At(double[] position)
    {
        Dictionary<string, double> values = [];
        double logJacobian = 0;
        for (int i = 0; i < Names.Length; i++)
        {
            (double value, double derivative) = Transform(Names[i], origin[Names[i]], position[i]);
            if (!IsWithinLimits(Names[i], value))
            {
                return null;
            }

            values[Names[i]] = value;
            logJacobian += Math.Log(derivative);
        }

        // The spread of μ grows without bound as φ nears 1, so its coordinate is in units of about its standard error given φ and σ.
        double phi = values["phi"];
        double unit = Math.Sqrt((Math.Pow(values["sigma"], 2) / ((days * Math.Pow(1 - phi, 2)) + 1 - (phi * phi))) + (2.0 / days));
        values["mu"] = origin["mu"] + (unit * (values["mu"] - origin["mu"]));
        return (values, logJacobian + Math.Log(unit));
    }

    private static (double Value, double Derivative) Transform(string name, double start, double x) => name switch
    {
        "phi" or "rho" => (Math.Tanh(Math.Atanh(start) + x), Math.Pow(Math.Cosh(Math.Atanh(start) + x), -2)),
        "sigma" or "tau2" or "tail" => (start * Math.Exp(x), start * Math.Exp(x)),
        "nu" => (2 + ((start - 2) * Math.Exp(x)), (start - 2) * Math.Exp(x)),
        "m_noise" => (start * Math.Exp(MeasureUnit * x), MeasureUnit * start * Math.Exp(MeasureUnit * x)),
        ['m', '_', ..] => (start + (MeasureUnit * x), MeasureUnit),
        _ => (start + x, 1),
    };

    private static bool IsWithinLimits(string name, double value) => name switch
    {
        "phi" => Math.Abs(value) < 1 - 1e-7,
        "rho" => Math.Abs(value) < 1 - 1e-5,
        "sigma" => value is > 1e-9 and < 20,
        "nu" => value is > 2 and < 1e4,
        "tau2" => value is > 1e-6 and < 10,
        "tail" => value is > 1e-9 and < 3,
        "skew" => Math.Abs(value) < 5,
        "m_noise" => value is > 1e-3 and < 20,
        _ => true,
    };
}
