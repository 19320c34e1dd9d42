namespace SvFast.Multivariate.Factor;

/// <summary>The models in which the series load on a few factors.</summary>
internal sealed class FactorFamily : MultivariateFamily
{
    public static FactorFamily Instance { get; } = new();

    public override string NameOf(MultivariateModel model) => model.ErrorLaw == SharedScales.Law ? "factor-t" : "factor";

    public override string Describe(MultivariateModel model) =>
        FormattableString.Invariant($"{model.Name}, {model.Factors} factor{(model.Factors == 1 ? "" : "s")}")
        + (model.HasLeverage ? "" : ", no leverage") + (model.InMean ? ", in mean" : "");

    public override string? FindConflict(MultivariateModel model) => model switch
    {
        { Factors: 0 } => "The factor model needs at least one factor",
        { ErrorLaw: not (ErrorLaw.Normal or SharedScales.Law) } => "The factor model has normal or Student-t errors; choose one of those",
        _ => null,
    };

    public override MultivariateStructure CreateStructure(MultivariateModel model, string[] series) => new FactorStructure(model, series);
}
