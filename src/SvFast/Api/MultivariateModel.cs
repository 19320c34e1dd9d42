using SvFast.Fitting;
using SvFast.Multivariate;
using SvFast.Multivariate.Common;
using SvFast.Multivariate.Factor;
using SvFast.Multivariate.Full;
using SvFast.Parameters;
using SvFast.Risk;

namespace SvFast;

/// <summary>
/// A stochastic volatility model of several series, with its prior. Like <see cref="SvModel"/> it is immutable: start from a preset and
/// use <c>with</c>, as in <c>MultivariateModel.Factor with { Factors = 2 }</c>.
/// </summary>
public sealed record MultivariateModel
{
    internal const int MostFactors = 20;

    private readonly MultivariateFamily _family;

    private MultivariateModel(MultivariateFamily family) => _family = family;

    /// <summary>
    /// <c>factor</c>: the series load on a few factors, and each factor and each residual is an SV process with leverage. Its prior of μ
    /// is relative to the size of each series, and is N(0, 2²) by default.
    /// </summary>
    public static MultivariateModel Factor { get; } =
        new(FactorFamily.Instance) { Factors = 1, HasLeverage = true, Priors = Priors.Stochvol with { Mu = Prior.Normal(0, 2) } };

    /// <summary><c>masv</c>: up to twelve series whose returns and volatility shocks are all correlated.</summary>
    public static MultivariateModel Masv { get; } = new(FullFamily.Instance) { HasLeverage = true };

    /// <summary><c>common-svm</c>: the series share one volatility, and each has its own scale and in-mean coefficient.</summary>
    public static MultivariateModel CommonSvm { get; } = new(CommonFamily.Instance) { InMean = true };

    /// <summary>The model's name on the command line and in saved files.</summary>
    public string Name => _family.NameOf(this);

    /// <summary>The factor model's number of factors, from 1 to 20; zero for the other models.</summary>
    public int Factors { get; init => field = Guard.InRange(value, 0, MostFactors, nameof(Factors)); }

    /// <summary>Whether returns are correlated with the shocks to volatility. Only the factor model can do without.</summary>
    public bool HasLeverage { get; init; }

    /// <summary>
    /// The factor model's errors: normal; Student-t residuals, with a scale that all share on each day; or Johnson SU factors, each with
    /// its own tail and skew, which is the best choice for the risk of stocks.
    /// </summary>
    public ErrorLaw ErrorLaw { get; init => field = Guard.Defined(value, nameof(ErrorLaw)); }

    /// <summary>Whether a mean is β times a volatility. In the factor model that is each factor's mean, and is optional.</summary>
    public bool InMean { get; init; }

    /// <summary>The prior, which is the same for every series.</summary>
    public Priors Priors { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = Priors.Stochvol;

    /// <inheritdoc cref="SvModel.KeepZeros"/>
    public bool KeepZeros { get; init; }

    /// <inheritdoc cref="SvModel.Demean"/>
    public bool Demean { get; init; }

    internal static MultivariateModel[] Presets { get; } =
        [Factor, Factor with { ErrorLaw = ErrorLaw.StudentT }, Factor with { ErrorLaw = FactorFamily.SkewedLaw }, Masv, CommonSvm];

    /// <summary>The model called <c>factor</c>, <c>factor-t</c>, <c>factor-su</c>, <c>masv</c> or <c>common-svm</c>.</summary>
    /// <exception cref="ArgumentException">There is no such model.</exception>
    public static MultivariateModel FromName(string name) => Array.Find(Presets, model => model.Name == name) ?? throw Guard.Argument(
        nameof(name), $"There is no multivariate model '{name}'; choose one of {Guard.List([.. Presets.Select(model => model.Name)])}.");

    /// <summary>
    /// A number of factors for these series: how many eigenvalues of their correlation matrix are larger than independent series would
    /// give. It is from 1 to 20.
    /// </summary>
    /// <exception cref="ArgumentException">There are fewer than two series, or a series cannot be fitted.</exception>
    public static int SuggestFactors(ReturnMatrix returns)
    {
        ArgumentNullException.ThrowIfNull(returns);
        MultivariateStructure structure = Factor.StructureFor([.. returns.Names]);
        PreparedMatrix prepared = new(Factor, returns);
        prepared.CheckFittable();
        return structure.SuggestFactors(prepared.Standardise())!.Value;
    }

    /// <summary>
    /// Gathers a value for each parameter. A name without brackets, such as <c>phi</c>, serves every series and factor that has no
    /// value of its own. Correlations between different series are zero unless they are given.
    /// </summary>
    /// <exception cref="ArgumentException">A parameter is missing, unknown or out of range.</exception>
    public MultivariateParameters ToParameters(IEnumerable<string> series, IReadOnlyDictionary<string, double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        MultivariateStructure structure = StructureFor(ReturnMatrix.CheckNames(series));
        return new(structure, structure.Arrange(values));
    }

    /// <summary>
    /// Draws from the exact posterior until every parameter meets the options' ESS target with an R-hat of at most 1.01, or
    /// a little more where it is the largest of many. The result does not depend on the number of threads.
    /// </summary>
    /// <exception cref="SeriesException">A series cannot be fitted, or repeats another.</exception>
    /// <exception cref="ArgumentException">The model or the options contradict each other or exceed a limit.</exception>
    /// <exception cref="OperationCanceledException">The fit was cancelled.</exception>
    public MultivariateFit Fit(
        ReturnMatrix returns, FitOptions? options = null, IProgress<FitProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(returns);
        MultivariateStructure structure = StructureFor([.. returns.Names]);
        RunPlan plan = structure.Plan(options ?? new(), returns.Days);
        PreparedMatrix prepared = new(this, returns);
        prepared.CheckFittable();
        return new MultivariateRun(structure, prepared, plan, cancellationToken).Execute(progress, cancellationToken);
    }

    /// <summary>Simulates series that start from the stationary law of their volatilities.</summary>
    /// <exception cref="ArgumentException">The parameters are another model's, or there would be over 30,000,000 returns.</exception>
    public SimulatedMatrix Simulate(MultivariateParameters parameters, int length, long seed = FitOptions.DefaultSeed)
    {
        const int MaxCells = 30_000_000;
        int states = Math.Max(Checked(parameters).Structure.States, parameters.SeriesNames.Count);
        return MultivariateSimulator.Run(parameters, Guard.InRange(length, 1, MaxCells / states, nameof(length)), seed);
    }

    /// <summary>A filter for live returns at fixed parameters, which has already seen <paramref name="history"/>.</summary>
    /// <exception cref="ArgumentException">The parameters are another model's or other series', or the options ask for a grid.</exception>
    /// <exception cref="SeriesException">The history has an infinite value.</exception>
    public MultivariateFilter CreateFilter(MultivariateParameters parameters, ReturnMatrix? history = null, FilterOptions? options = null)
    {
        PreparedMatrix prepared = Prepare(history ?? new(Checked(parameters).SeriesNames, []), parameters);
        PanelFilter state = PanelFilter.Create(parameters, options ?? new()).StartStationary();
        state.UpdateAll(prepared.Values, CancellationToken.None);
        return new(this, parameters, prepared.RemovedMeans, state);
    }

    /// <summary>
    /// The log likelihood of the returns at fixed parameters, from the mean likelihood of eight particle filters. Their scatter gives the
    /// standard error; where that is over about one, the estimate is too low and needs more particles. The factorised filter has no
    /// scatter, and its estimate <see cref="Estimate.IsApproximate"/>.
    /// </summary>
    /// <exception cref="ArgumentException">The parameters are another model's or other series', or the options ask for a grid.</exception>
    /// <exception cref="SeriesException">A return is infinite.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public Estimate LogLikelihood(
        ReturnMatrix returns, MultivariateParameters parameters, FilterOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        const int Runs = 8;
        double[] values = Prepare(returns, parameters).Values;
        FilterOptions resolved = PanelFilter.Resolve(parameters.Structure, options ?? new());
        double Run(int run) => PanelFilter.Create(parameters, resolved, run).StartStationary().UpdateAll(values, cancellationToken);
        return resolved.Kind == FilterKind.Factorised
            ? new(Run(0), 0) { IsApproximate = true }
            : Diagnostics.LogMean.Of([.. Enumerable.Range(0, Runs).Select(Run)]);
    }

    /// <summary>Forecasts each day's risk of a portfolio from the days before it alone, refitting as it goes, and tests it.</summary>
    /// <remarks>
    /// Where a later window cannot be fitted, the fit before it is carried on, with a warning. Progress is the share of the refits that
    /// are done.
    /// </remarks>
    /// <exception cref="SeriesException">The returns do not reach past the first window, or that window cannot be fitted.</exception>
    /// <exception cref="OperationCanceledException">The backtest was cancelled.</exception>
    public Backtest Backtest(
        ReturnMatrix returns, ReadOnlySpan<double> weights, BacktestOptions? options = null, IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(returns);
        PortfolioLaw.CheckWeights(weights, returns.Names.Count);
        options ??= new();
        MultivariateBacktest portfolio = new(this, returns, weights.ToArray(), options);
        return BacktestRun.Execute(portfolio, options, progress, cancellationToken);
    }

    /// <summary>The model's name, and the factor model's options.</summary>
    public override string ToString() => _family.Describe(this);

    /// <summary>This model, if its options go together.</summary>
    internal MultivariateModel Supported()
    {
        string? conflict = _family.FindConflict(this) ?? this switch
        {
            { InMean: true, Demean: true } => "This model estimates the returns' mean, so it cannot also demean them; drop one of the two",
            _ when Priors.Mu.Family != PriorFamily.Normal => $"{Name} needs a normal prior of mu; give one",
            _ => null,
        };
        return conflict is null ? this : throw new ArgumentException($"{conflict}.");
    }

    internal MultivariateStructure StructureFor(string[] series) => _family.CreateStructure(Supported(), series);

    /// <summary>Whether two models have the same equations, whatever their priors and their treatment of zeros and means.</summary>
    internal bool HasFormOf(MultivariateModel other) =>
        _family == other._family && Factors == other.Factors && HasLeverage == other.HasLeverage && ErrorLaw == other.ErrorLaw
        && InMean == other.InMean;

    /// <summary>The parameters, if they are this model's.</summary>
    private MultivariateParameters Checked(MultivariateParameters parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        return Supported().HasFormOf(parameters.Structure.Model)
            ? parameters
            : throw Guard.Argument(nameof(parameters), $"The parameters are those of {parameters.Structure.Model}; give those of {this}.");
    }

    private PreparedMatrix Prepare(ReturnMatrix returns, MultivariateParameters parameters)
    {
        ArgumentNullException.ThrowIfNull(returns);
        return returns.Names.SequenceEqual(Checked(parameters).SeriesNames)
            ? new(this, returns)
            : throw Guard.Argument(
                nameof(returns), $"The parameters are for {Guard.List(parameters.SeriesNames)}; give those, in that order.");
    }
}
