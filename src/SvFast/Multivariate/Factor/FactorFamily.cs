namespace SvFast.Multivariate.Factor;

/// <summary>The models in which the series load on a few factors.</summary>
internal sealed class FactorFamily : MultivariateFamily
{
    public static FactorFamily Instance { get; } = new();

    /// <summary>The law of factors with heavy, skewed tails.</summary>
    public const ErrorLaw SkewedLaw = ErrorLaw.JohnsonSu;

    public override string NameOf(MultivariateModel model) => "factor" + ModelRegistry.Observation(model.ErrorLaw).Suffix;

    public override string Describe(MultivariateModel model) =>
        FormattableString.Invariant($"{model.Name}, {model.Factors} factor{(model.Factors == 1 ? "" : "s")}")
        + (model.HasLeverage ? "" : ", no leverage") + (model.InMean ? ", in mean" : "");

    public override string? FindConflict(MultivariateModel model) => model switch
    {
        { Factors: 0 } => "The factor model needs at least one factor",
        { ErrorLaw: not (ErrorLaw.Normal or SharedScales.Law or SkewedLaw) } =>
            "The factor model has normal, Student-t or Johnson SU errors; choose one of those",
        { ErrorLaw: SkewedLaw, InMean: true } => $"The factors of {model.Name} have no mean; drop it, or choose normal errors",
        _ => null,
    };

    public override MultivariateStructure CreateStructure(MultivariateModel model, string[] series) => new FactorStructure(model, series);
}
