using SvFast.Reference.Laws;

namespace SvFast.Reference;

/// <summary>
/// The equations of docs/models.md at given values, where a parameter that is not given is zero:
/// <code>
/// y(t)   = intercept + ar1 y(t−1) + z(t) exp(h(t)/2),     h = log(1 + δα) / δ, or α if δ = 0
/// α(t+1) = μ + φ (α(t) − μ) + σ ρ ε(t) + σ √(1 − ρ²) u(t),     α(1) ~ N(μ, σ² / (1 − φ²))
/// log measure(t) = m_bias + h(t) + m_sign ε(t) + m_size (log(1 + z(t)²) − 1/2) + m_noise v(t)
/// </code>
/// The error law gives z and ε, and u and v are standard normal. After a missing day the state's whole shock is N(0, σ²).
/// </summary>
/// <param name="values">The parameters by name.</param>
/// <param name="mixture">The law of log z², for Dirichlet-process errors.</param>
/// <param name="refinement">What every quadrature's step is divided by.</param>
internal sealed class Model(Values values, LogSquareMixture.Component[]? mixture = null, int refinement = 1)
{
    private readonly double _phi = values["phi"];
    private readonly double _rho = values.GetValueOrDefault("rho");
    private readonly double _delta = values.GetValueOrDefault("delta");
    private readonly double _intercept = values.GetValueOrDefault("intercept");
    private readonly double _ar1 = values.GetValueOrDefault("ar1");
    private readonly double _measureBias = values.GetValueOrDefault("m_bias");
    private readonly double _measureSign = values.GetValueOrDefault("m_sign");
    private readonly double _measureSize = values.GetValueOrDefault("m_size");

    /// <summary>Null for a model without a measure.</summary>
    public double? MeasureNoise { get; } = values.TryGetValue("m_noise", out double noise) ? noise : null;

    public double Mu { get; } = values["mu"];

    public double Sigma { get; } = values["sigma"];

    public int Refinement => refinement;

    public IErrorLaw Errors { get; } = ChooseLaw(values, mixture, refinement);

    public bool HasLeverage => _rho != 0;

    public double StationaryDeviation => Sigma / Math.Sqrt(1 - (_phi * _phi));

    /// <summary>The standard deviation of the next state, given this one and the shock.</summary>
    public double ResidualDeviation => Sigma * Math.Sqrt(1 - (_rho * _rho));

    /// <summary>The mean of the next state, given this one and the shock.</summary>
    public double NextMean(double state, double shock) => Mu + (_phi * (state - Mu)) + (Sigma * _rho * shock);

    /// <summary>Whether the Box-Cox transform can be inverted. Any other state has no likelihood.</summary>
    public bool IsInRange(double state) => 1 + (_delta * state) > 0;

    /// <summary>exp(h/2).</summary>
    public double Volatility(double state) => _delta == 0 ? Math.Exp(state / 2) : Math.Pow(1 + (_delta * state), 0.5 / _delta);

    /// <summary>The mean of the log measure, given the day's volatility, its z and its shock.</summary>
    public double MeanLogMeasure(double volatility, double z, double shock) =>
        _measureBias + (2 * Math.Log(volatility)) + (_measureSign * shock) + (_measureSize * (Math.Log(1 + (z * z)) - 0.5));

    /// <summary>The mean equation, in which a missing return counts as zero.</summary>
    public double Mean(double? previousReturn) => _intercept + (_ar1 * (previousReturn ?? 0));

    private static IErrorLaw ChooseLaw(Values values, LogSquareMixture.Component[]? mixture, int refinement) => values switch
    {
        _ when mixture is not null => new LogSquareMixture(mixture),
        _ when values.ContainsKey("nu") => NormalScaleMixture.StudentT(values["nu"], refinement),
        _ when values.ContainsKey("tau2") => NormalScaleMixture.NormalLogNormal(values["tau2"], refinement),
        _ when values.ContainsKey("tail") => new JohnsonSu(values["tail"], values["skew"]),
        _ => NormalScaleMixture.Gaussian(values.GetValueOrDefault("beta")),
    };
}
