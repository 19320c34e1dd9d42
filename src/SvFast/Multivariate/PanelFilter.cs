using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>The law of the coming day's states given the returns so far, at fixed parameters.</summary>
internal abstract class PanelFilter(MultivariateStructure structure, FilterOptions options)
{
    public MultivariateStructure Structure => structure;

    /// <summary>The options, with their defaults filled in.</summary>
    public FilterOptions Options => options;

    /// <summary>The number of days so far. This and the seed determine any random numbers of the next day.</summary>
    public long Steps { get; protected set; }

    /// <summary>The effective number of particles on the last day. A filter that has no weights never loses any.</summary>
    public double EffectiveCount { get; protected set; } = FilterOptions.DefaultParticles;

    /// <summary>Whether too few particles are left to trust. A filter that has few to begin with must lose most of them.</summary>
    public bool HasCollapsed => EffectiveCount < Math.Min(FilterOptions.FewParticles, options.Particles / 2 ?? 0);

    /// <summary>A filter that has yet to be started or restored. Each run has its own random numbers.</summary>
    public static PanelFilter Create(MultivariateParameters parameters, FilterOptions options, int run = 0)
    {
        MultivariateStructure structure = parameters.Structure;
        options = Resolve(structure, options);
        return options.Kind == FilterKind.Factorised
            ? structure.CreateFactorisedFilter(parameters.Values, options)
            : ParticleSet.Create(structure, [parameters.Values], options.Particles!.Value, options, RandomStream.Particles - (16L * run));
    }

    /// <summary>Checks the options, and fills in their defaults.</summary>
    public static FilterOptions Resolve(MultivariateStructure structure, FilterOptions options)
    {
        FilterKind kind = options.Kind ?? (options.Particles is null ? structure.DefaultFilter : FilterKind.Particle);
        FormattableString? refusal = (kind, options) switch
        {
            (FilterKind.Grid, _) or (_, { ParameterDraws: > 0 }) =>
                $"A multivariate filter runs at fixed parameters, and not on a grid; ask for no grid and no draws.",
            (FilterKind.Factorised, _) when !structure.HasFactorisedFilter =>
                $"Only a factor model has the factorised filter; use particles for {structure.Model.Name}.",
            (FilterKind.Factorised, { Particles: not null }) => $"The factorised filter has no particles; ask for one or the other.",
            _ => (FormattableString?)null,
        };
        int? particles = options.Particles ?? (kind == FilterKind.Particle ? FilterOptions.DefaultParticles : null);
        return refusal is null ? options with { Kind = kind, Particles = particles } : throw Guard.Argument(nameof(options), refusal);
    }

    /// <summary>What to tell the user when a filter <see cref="HasCollapsed"/> on these <paramref name="days"/>, as in "A day".</summary>
    public static string CollapseWarning(string days, MultivariateStructure structure) =>
        FormattableString.Invariant($"{days} left fewer than {FilterOptions.FewParticles} effective particles, so the risk is unreliable; ")
        + (structure.HasFactorisedFilter ? "use --filter factorised, or refit." : "use more --particles, or refit.");

    /// <summary>That warning if this filter has collapsed, and otherwise none.</summary>
    public string[] WarningsAbout(string day) => HasCollapsed ? [CollapseWarning(day, structure)] : [];

    /// <summary>Starts from the states' stationary law.</summary>
    public abstract PanelFilter StartStationary();

    /// <summary>Starts from a posterior, of which <paramref name="statesOf"/> gives the states of a draw.</summary>
    public abstract PanelFilter Start(PosteriorDraws draws, Func<int, double[]> statesOf);

    /// <summary>Takes in a day's returns, of which any may be NaN, and returns their log predictive density.</summary>
    public abstract double Update(ReadOnlySpan<double> returns);

    /// <summary>The law of a portfolio's next return. It holds until the filter is next called.</summary>
    public abstract PortfolioLaw Project(ReadOnlySpan<double> weights);

    /// <summary>What forecasts start from.</summary>
    public abstract IForecastOrigin ToOrigin();

    /// <summary>The numbers from which <see cref="Restore"/> brings back the filter exactly.</summary>
    public abstract double[] GetStates();

    public PanelFilter Restore(long steps, double effectiveCount, ReadOnlySpan<double> states)
    {
        Steps = steps;
        EffectiveCount = effectiveCount;
        SetStates(states);
        return this;
    }

    /// <summary>Updates on each row of returns in turn, and returns their log likelihood.</summary>
    public double UpdateAll(ReadOnlySpan<double> rows, CancellationToken cancellation)
    {
        double sum = 0;
        for (int series = structure.Series.Length; !rows.IsEmpty; rows = rows[series..])
        {
            cancellation.ThrowIfCancellationRequested();
            sum += Update(rows[..series]);
        }

        return sum;
    }

    protected abstract void SetStates(ReadOnlySpan<double> states);
}
