namespace SvFast.Multivariate;

/// <summary>
/// What a kind of <see cref="MultivariateModel"/> knows before it is given any series: its name, and which options go together. Each
/// kind has one instance, in its own folder.
/// </summary>
internal abstract class MultivariateFamily
{
    /// <summary>The model's name on the command line and in saved files.</summary>
    public abstract string NameOf(MultivariateModel model);

    /// <summary>The model's name and options, for people to read.</summary>
    public virtual string Describe(MultivariateModel model) => NameOf(model);

    /// <summary>Why the model's options do not go together; null if they do. By default they must be those of its preset.</summary>
    public virtual string? FindConflict(MultivariateModel model) => model.HasFormOf(MultivariateModel.FromName(model.Name))
        ? null
        : $"{model.Name} has no choice of factors, leverage, errors or mean; leave those as they are, or use the factor model";

    public abstract MultivariateStructure CreateStructure(MultivariateModel model, string[] series);
}
