namespace SvFast.Multivariate.Full;

/// <summary>The model in which the shocks to all the returns and volatilities are correlated.</summary>
internal sealed class FullFamily : MultivariateFamily
{
    public static FullFamily Instance { get; } = new();

    public override string NameOf(MultivariateModel model) => "masv";

    public override string? FindConflict(MultivariateModel model) => base.FindConflict(model)
        ?? (FullPrior.ShapeOf(model.Priors.Rho) is null
            ? "masv gives every correlation the prior of rho, which must be symmetric; give beta(a,a) or uniform(-1,1)"
            : null);

    public override MultivariateStructure CreateStructure(MultivariateModel model, string[] series) => new FullStructure(model, series);
}
