namespace SvFast.Multivariate.Common;

/// <summary>The model in which all the series share one volatility.</summary>
internal sealed class CommonFamily : MultivariateFamily
{
    public static CommonFamily Instance { get; } = new();

    public override string NameOf(MultivariateModel model) => "common-svm";

    public override MultivariateStructure CreateStructure(MultivariateModel model, string[] series) => new CommonStructure(model, series);
}
