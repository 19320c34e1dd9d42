using SvFast.Fitting;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast;

/// <summary>
/// One exact sweep of a model's sampler, to embed in a Gibbs sampler of your own: set the residuals, sweep, read the log variances.
/// </summary>
/// <remarks>
/// It holds a chain for each of several series, and they share vector lanes, so eight cost little more than one. The first
/// <see cref="Warmup"/> sweeps tune the proposals; discard them. Every later sweep leaves the posterior given the current returns
/// invariant. Nothing allocates after construction. An instance is for one thread at a time.
/// </remarks>
public sealed class GibbsStep
{
    private readonly SvModel _model;
    private readonly ChainBlock[] _blocks;
    private readonly double[] _prepared;
    private readonly bool[] _hasReturns;
    private readonly int _lanes;

    /// <summary>Allocates the workspace.</summary>
    /// <param name="model">The model of every series.</param>
    /// <param name="length">The number of days in each series.</param>
    /// <param name="seriesCount">The number of series.</param>
    /// <param name="seed">The seed of the chains' random numbers.</param>
    /// <param name="warmup">The number of sweeps that tune the proposals; by default that of a fit.</param>
    /// <exception cref="ArgumentException">Only <see cref="Sampler.Guided"/> can fit the model, or a number is out of range.</exception>
    public GibbsStep(SvModel model, int length, int seriesCount = 1, long seed = FitOptions.DefaultSeed, int? warmup = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        Length = Guard.InRange(length, 1, ReturnRules.MaxLength, nameof(length));
        SeriesCount = Guard.InRange(seriesCount, 1, RunPlan.MaxChainDays / length, nameof(seriesCount));
        RunPlan plan =
            new(model.Specification, new() { Chains = 1, Warmup = Guard.InRange(warmup, 10, 10_000_000, nameof(warmup)) }, length);
        if (plan.Sampler == Sampler.Guided)
        {
            throw Guard.Argument(
                nameof(model),
                $"Only the guided sampler fits {model}, and it cannot follow returns that change; choose one that another sampler fits.");
        }

        model.Prepare(new double[length]);
        LaneWidth width = LaneWidths.For(seriesCount, threads: 1);
        MixtureTable? table = TableChoice.First(model.Specification, plan.Sampler, length, plan.Options);
        SamplerSettings settings = new(model.Specification, length, plan.Sampler, table?.ToMixture());
        _model = model;
        _lanes = width.Count();
        _blocks = settings.CreateBlocks(width, seed, seriesCount, Warmup = plan.Warmup);
        _prepared = new double[length];
        _hasReturns = new bool[seriesCount];
    }

    /// <summary>The number of days in each series.</summary>
    public int Length { get; }

    /// <summary>The number of series.</summary>
    public int SeriesCount { get; }

    /// <summary>The number of sweeps to discard.</summary>
    public int Warmup { get; }

    /// <summary>The number of sweeps so far.</summary>
    public long Sweeps => _blocks[0].Chains[0].Sweeps;

    /// <summary>Gives a series the returns for the sweeps that follow. They are copied; NaN is a missing day.</summary>
    /// <exception cref="SeriesException">A return is infinite. The series keeps the returns that it had.</exception>
    public void SetReturns(ReadOnlySpan<double> returns, int series = 0)
    {
        (ChainBlock block, int lane) = Locate(series);
        if (returns.Length != Length)
        {
            throw Guard.Argument(nameof(returns), $"{returns.Length} returns were given; this step was built for {Length}.");
        }

        ReturnRules.Prepare(returns, _model.KeepZeros, _model.Demean, _prepared);
        block.Load(lane, _prepared, ReturnRules.Scale(_prepared));
        _hasReturns[series] = true;
    }

    /// <summary>Draws new parameters and a new path for every series.</summary>
    /// <exception cref="InvalidOperationException">A series has no returns yet.</exception>
    public void Sweep()
    {
        if (Sweeps == 0 && Array.IndexOf(_hasReturns, false) is >= 0 and int series)
        {
            throw new InvalidOperationException($"Series {series} has no returns; call {nameof(SetReturns)} for it first.");
        }

        foreach (ChainBlock block in _blocks)
        {
            block.Sweep();
        }
    }

    /// <summary>A series' parameters after the last sweep.</summary>
    public SvParameters GetParameters(int series = 0)
    {
        (ChainBlock block, int lane) = LocateDraw(series);
        return block.Chains[lane].Current.Parameters;
    }

    /// <summary>
    /// Copies a series' log variance h after the last sweep: <see cref="Length"/> days, or one more to get tomorrow's too.
    /// </summary>
    public void CopyLogVariance(Span<double> destination, int series = 0)
    {
        (ChainBlock block, int lane) = LocateDraw(series);
        if (destination.Length != Length && destination.Length != Length + 1)
        {
            throw Guard.Argument(nameof(destination), $"There is room for {destination.Length} days; give {Length}, or {Length + 1}.");
        }

        block.CopyLogVariance(lane, destination);
    }

    /// <summary>
    /// Copies the normal law of each return, less any mean equation, given all that the last sweep drew. With leverage its mean is not
    /// zero, and with heavy tails its variance includes the day's scale, so your own conditional draws should use these and not h.
    /// </summary>
    /// <exception cref="NotSupportedException">The model estimates the errors' law, so no such law is normal.</exception>
    public void CopyMoments(Span<double> means, Span<double> variances, int series = 0)
    {
        (ChainBlock block, int lane) = LocateDraw(series);
        if (means.Length != Length || variances.Length != Length)
        {
            throw Guard.Argument(nameof(means), $"Give room for {Length} days in both spans.");
        }

        if (_model.Specification.Observation.IsNonparametric)
        {
            throw new NotSupportedException($"The returns of {_model.Name} are not normal given the path; use {nameof(CopyLogVariance)}.");
        }

        block.CopyMoments(lane, means, variances);
    }

    /// <summary>
    /// The share of a series' sweeps since the warm-up that moved its path. It is usually above one half. If the returns have changed
    /// beyond recognition since the warm-up and it falls towards zero, start a new step.
    /// </summary>
    public double GetAcceptance(int series = 0)
    {
        (ChainBlock block, int lane) = LocateDraw(series);
        return block.Chains[lane].PathAcceptance;
    }

    private (ChainBlock Block, int Lane) Locate(int series) =>
        (_blocks[Guard.InRange(series, 0, SeriesCount - 1, nameof(series)) / _lanes], series % _lanes);

    private (ChainBlock Block, int Lane) LocateDraw(int series) =>
        Sweeps > 0 ? Locate(series) : throw new InvalidOperationException($"Nothing has been drawn yet; call {nameof(Sweep)} first.");
}
