using SvFast.Diagnostics;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor.Filter;

/// <summary>
/// A deterministic filter of the factor model whose cost is linear in the number of series. It is an approximation: each residual's and
/// each factor's state has a normal law of its own, and the states are taken to be independent.
/// </summary>
internal abstract class FactorisedFilter(FactorStructure structure, double[] values, FilterOptions options)
    : PanelFilter(structure, options)
{
    public static FactorisedFilter Create(FactorStructure structure, double[] values, FilterOptions options, LaneWidth width) =>
        width.Create(new Factory(structure, values, options));

    public override PanelFilter StartStationary()
    {
        for (int k = 0; k < structure.States; k++)
        {
            double phi = values[structure.Phi + k];
            SetLaw(k, 0, Math.Pow(values[structure.Sigma + k], 2) / (1 - (phi * phi)));
        }

        return this;
    }

    public override PanelFilter Start(PosteriorDraws draws, Func<int, double[]> statesOf)
    {
        const int MostDraws = 2000;
        double[][] states = Array.ConvertAll(draws.Resample(Math.Min(MostDraws, draws.Count)), draw => statesOf(draw));
        for (int k = 0; k < structure.States; k++)
        {
            double[] column = Array.ConvertAll(states, state => state[k]);
            SetLaw(k, Moments.Mean(column), column.Length > 1 ? Moments.Variance(column) : 0);
        }

        return this;
    }

    public override IForecastOrigin ToOrigin() => new Origin(this, structure, values, GetStates());

    /// <summary>The states' means, and then their variances.</summary>
    public override double[] GetStates()
    {
        (double Mean, double Variance)[] laws = [.. Enumerable.Range(0, structure.States).Select(GetLaw)];
        return [.. laws.Select(law => law.Mean), .. laws.Select(law => law.Variance)];
    }

    protected override void SetStates(ReadOnlySpan<double> states)
    {
        ReadOnlySpan<double> variances = states.Slice(structure.States, structure.States);
        for (int k = 0; k < variances.Length; k++)
        {
            SetLaw(k, states[k], variances[k]);
        }
    }

    protected abstract (double Mean, double Variance) GetLaw(int state);

    protected abstract void SetLaw(int state, double mean, double variance);

    private sealed class Origin(FactorisedFilter filter, FactorStructure structure, double[] values, double[] laws) : IForecastOrigin
    {
        public double[,] Covariance(int days)
        {
            ReturnMoments moments = new(structure.Series.Length);
            structure.WriteMoments(values, laws, laws.AsSpan(structure.States), days, moments);
            return moments.ToMatrix();
        }

        public ParticleSet StartPaths(ForecastOptions options) => ParticleSet.CreatePaths(structure, [values], options)
            .StartNormal(laws.AsSpan(0, structure.States), laws.AsSpan(structure.States));

        public PortfolioLaw FirstDay(ReadOnlySpan<double> weights) => filter.Project(weights);
    }

    private sealed class Factory(FactorStructure structure, double[] values, FilterOptions options) : ILaneFactory<FactorisedFilter>
    {
        public FactorisedFilter Create<V>()
            where V : unmanaged, ILanes<V> => structure.FactorErrors.WithTransform(new TransformFactory<V>(structure, values, options));
    }

    private sealed class TransformFactory<V>(FactorStructure structure, double[] values, FilterOptions options)
        : ITransformFactory<V, FactorisedFilter>
        where V : unmanaged, ILanes<V>
    {
        public FactorisedFilter Create<TTransform>()
            where TTransform : unmanaged, IErrorTransform<V> => new LaneFactorisedFilter<V, TTransform>(structure, values, options);
    }
}
