using SvFast.Multivariate;
using SvFast.Parameters;

namespace SvFast;

/// <summary>
/// A value for every parameter of a multivariate model of some series. Get one from <see cref="MultivariateModel.ToParameters"/> or a fit.
/// </summary>
public sealed class MultivariateParameters
{
    internal MultivariateParameters(MultivariateStructure structure, double[] values)
    {
        Structure = structure;
        Values = values;
    }

    /// <summary>The series' names.</summary>
    public IReadOnlyList<string> SeriesNames => Structure.Series.AsReadOnly();

    /// <summary>The parameters' names, such as <c>phi[Energy]</c>.</summary>
    public IReadOnlyList<string> Names => Structure.Names.AsReadOnly();

    internal MultivariateStructure Structure { get; }

    internal double[] Values { get; }

    /// <summary>One parameter's value.</summary>
    public double this[string name] => Values[Guard.IndexOfParameter(Structure.Names, name)];

    /// <summary>The values as the command line takes them.</summary>
    public override string ToString() =>
        string.Join(',', Structure.Names.Zip(Values, (name, value) => FormattableString.Invariant($"{name}={value}")));
}
