using SvFast.Fitting;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>
/// A multivariate model for given series: where each parameter lies in an array of values, and the model's sampler, law and moments. Its
/// states are log variances less their levels, each an autoregression with mean zero.
/// </summary>
internal abstract class MultivariateStructure(MultivariateModel model, string[] series)
{
    private readonly List<Entry> _entries = [];

    public MultivariateModel Model => model;

    public string[] Series => series;

    public string[] Names => field ??= Distinct([.. _entries.Select(entry => entry.Name)]);

    public abstract int States { get; }

    /// <summary>The number of independent normals behind a day's returns.</summary>
    public abstract int Shocks { get; }

    /// <summary>Where the series' μ begin.</summary>
    public int Mu { get; protected init; }

    /// <summary>Where the states' φ begin.</summary>
    public int Phi { get; protected init; }

    /// <summary>Where the states' σ begin.</summary>
    public int Sigma { get; protected init; }

    /// <summary>The names of the last shocks, if they are sources of risk that the series share.</summary>
    public virtual IReadOnlyList<string> Sources => [];

    public virtual bool HasFactorisedFilter => false;

    public virtual FilterKind DefaultFilter => FilterKind.Particle;

    public virtual PanelFilter CreateFactorisedFilter(double[] values, FilterOptions options) => throw new NotSupportedException();

    /// <summary>The number of factors that the data suggest, if the model has any.</summary>
    public virtual int? SuggestFactors(MultivariateData data) => null;

    public abstract RunPlan Plan(FitOptions options, int days);

    public abstract MultivariateSampler[] CreateSamplers(MultivariateData data, RunPlan plan, CancellationToken cancellation);

    /// <summary>The table of the model's mixture sampler, if it has one.</summary>
    public virtual MixtureTable? Table(FitOptions options, int days) => null;

    /// <summary>Called once, between the warm-up and the first draw.</summary>
    public virtual void EndWarmup(MultivariateSampler[] samplers)
    {
    }

    public abstract MultivariateLaw<V> CreateLaw<V>()
        where V : unmanaged, ILanes<V>;

    /// <summary>Writes the moments of the returns <paramref name="days"/> days after the day of these states.</summary>
    public abstract void WriteMoments(ReadOnlySpan<double> values, ReadOnlySpan<double> states, int days, ReturnMoments moments);

    /// <summary>
    /// Shifts the states of one posterior draw so that, under <paramref name="values"/>, they give about the variances that they gave under
    /// the draw's own parameters. By default each series' state gains the draw's μ less that of the values.
    /// </summary>
    public virtual double[] Recentre(double[][] columns, int draw, double[] values, double[] states)
    {
        for (int i = 0; i < series.Length; i++)
        {
            states[i] += columns[Mu + i][draw] - values[Mu + i];
        }

        return states;
    }

    /// <summary>Checks named values, and puts them in the order of <see cref="Names"/>.</summary>
    public double[] Arrange(IReadOnlyDictionary<string, double> values)
    {
        foreach (string name in values.Keys.Except(Names).Except(_entries.Select(entry => entry.Kind)))
        {
            Guard.IndexOfParameter(Names, name);
        }

        double ValueOf(Entry entry)
        {
            double value = values.TryGetValue(entry.Name, out double own) || values.TryGetValue(entry.Kind, out own) ? own
                : entry.IsOptional ? 0
                : throw Guard.Argument(nameof(values), $"{entry.Name} has no value; give it one, or give {entry.Kind} for all.");
            (entry.Like with { Name = entry.Name }).Check(value, nameof(values));
            return value;
        }

        double[] arranged = [.. _entries.Select(ValueOf)];
        MultivariateLaw<ScalarLane> law = CreateLaw<ScalarLane>();
        law.SetValues(arranged);
        return law.IsPositiveDefinite
            ? arranged
            : throw Guard.Argument(nameof(values), $"No random variables have all these correlations; bring some nearer to zero.");
    }

    /// <summary>Adds a parameter for each label, with the range of a one-series parameter, and returns the place of the first.</summary>
    protected int Add(Parameter like, IEnumerable<string> labels, string? kind = null, bool isOptional = false)
    {
        int first = _entries.Count;
        kind ??= like.Name;
        _entries.AddRange(labels.Select(label => new Entry(label == "" ? kind : $"{kind}[{label}]", kind, like, isOptional)));
        return first;
    }

    /// <summary>The mean and variance of a state n days after it was N(x, P): φⁿ x, and φ²ⁿ P + σ² (1 + φ² + … + φ²ⁿ⁻²).</summary>
    protected (double Mean, double Variance) PredictState(ReadOnlySpan<double> values, int state, double x, int days, double variance = 0)
    {
        double phi = values[Phi + state];
        double sigma = values[Sigma + state];
        double decay = days == 0 ? 1 : Math.Pow(phi, days);
        return (decay * x, (decay * decay * variance) + (sigma * sigma * GeometricSum(phi * phi, days)));
    }

    /// <summary>1 + r + r² + …, with a term for each day.</summary>
    protected static double GeometricSum(double r, int days) => days == 0 ? 0 : (1 - Math.Pow(r, days)) / (1 - r);

    /// <summary>
    /// The moments of the volatility v = exp(h/2), where h = level + x and x is normal:
    /// <code>
    /// Variance = E v² = exp(level + x.Mean + x.Variance / 2)
    /// MomentRatio = (E v)² / E v² = exp(−x.Variance / 4)
    /// </code>
    /// </summary>
    protected static (double Variance, double MomentRatio) LogNormal(double level, (double Mean, double Variance) x) =>
        (Filters.PointMasses.BoundedExp(level + x.Mean + (x.Variance / 2)), x.Variance == 0 ? 1 : Math.Exp(-x.Variance / 4));

    /// <summary>The mean and variance of (β + ε) exp(h/2), from the <see cref="LogNormal"/> of h.</summary>
    protected static (double Mean, double Variance) InMean(double beta, (double Variance, double MomentRatio) h) =>
        (beta * Math.Sqrt(h.Variance * h.MomentRatio), h.Variance * (1 + (beta * beta * (1 - h.MomentRatio))));

    protected void CheckSeries(int least, int most, string remedy)
    {
        if (series.Length < least || series.Length > most)
        {
            throw Guard.Argument(nameof(series), $"The model ({model}) takes {least} to {most} series, not {series.Length}; {remedy}.");
        }
    }

    /// <summary>The numbers that are kept of each draw: the parameters and the next day's states.</summary>
    protected int Columns => Names.Length + States;

    private static string[] Distinct(string[] names) => names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice
        ? throw new ArgumentException($"The series' names give two parameters called {twice}; rename a series.")
        : names;

    /// <summary>
    /// One parameter: its name, that name without brackets, and the one-series parameter whose range it has. An optional one is zero unless
    /// it is given.
    /// </summary>
    private sealed record Entry(string Name, string Kind, Parameter Like, bool IsOptional);
}
