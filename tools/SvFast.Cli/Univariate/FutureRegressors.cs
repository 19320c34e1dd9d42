using SvFast.Data;

namespace SvFast.Cli.Univariate;

/// <summary>The paths of any files with the coming days' regressors.</summary>
internal sealed record FutureRegressors(string? MeanPath = null, string? VariancePath = null)
{
    /// <summary>Gives a filter their rows, in place of those that it has.</summary>
    public void Apply(VolatilityFilter filter, Terminal terminal)
    {
        if (MeanPath is not null)
        {
            filter.SetRegressors(Rows(RegressorFile.OfMean(MeanPath), filter.Model.Mean.RegressorCount, "regressors", terminal));
        }

        if (VariancePath is not null)
        {
            filter.SetVarianceRegressors(
                Rows(RegressorFile.OfVariance(VariancePath), filter.Model.VarianceRegressors.Count, "variance regressors", terminal));
        }
    }

    private static double[] Rows(RegressorFile file, int wanted, string name, Terminal terminal) => file.Columns == wanted
        ? file.RowsFor(null, terminal)
        : throw new DataFileException($"{file.Path}: has {file.Columns} columns, and the model {wanted} {name}; give one for each.");
}
