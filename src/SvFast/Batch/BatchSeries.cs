namespace SvFast;

/// <summary>One series of a batch. Series may differ in length.</summary>
/// <param name="name">A name by which to know its result.</param>
/// <param name="returns">The returns, oldest first; NaN for a missing day.</param>
public sealed class BatchSeries(string name, ReadOnlyMemory<double> returns)
{
    private ReadOnlyMemory<double> _returns = returns, _measures;
    private IReadOnlyList<DateTime> _dates = [];

    /// <summary>The name. It does not affect the result.</summary>
    public string Name { get; } = name ?? throw new ArgumentNullException(nameof(name));

    /// <summary>The returns.</summary>
    public ReadOnlyMemory<double> Returns => _returns;

    /// <summary>For a model with a <see cref="SvModel.Measure"/>, one for each return; NaN for a missing one.</summary>
    public ReadOnlyMemory<double> Measures { get => _measures; init => _measures = value; }

    /// <summary>The date of each return, as <see cref="SvFit.WithDates"/> takes them; none by default.</summary>
    public IReadOnlyList<DateTime> Dates { get => _dates; init => _dates = value ?? throw new ArgumentNullException(nameof(Dates)); }

    /// <summary>The price at the end of the series, from which a live filter's next return starts.</summary>
    public double? LastPrice { get; init; }

    /// <summary>
    /// This series' own <see cref="SvModel.VarianceRegressors"/>. Without them it takes the model's, whose first row is its first day's.
    /// </summary>
    public VarianceRegressors? VarianceRegressors { get; init; }

    /// <summary>
    /// An earlier fit of much the same series. The chains start from its draws, and the default warm-up falls to two fifths.
    /// </summary>
    public SvFit? WarmStart { get; init; }

    /// <summary>A seed in place of the batch's. Series that share a seed have Monte Carlo errors that are alike.</summary>
    public long? Seed { get; init; }

    /// <summary>The same series with copies of its data, since a lazy source may reuse its buffers for the next one.</summary>
    internal BatchSeries WithOwnData()
    {
        var copy = (BatchSeries)MemberwiseClone();
        copy._returns = _returns.ToArray();
        copy._measures = _measures.ToArray();
        copy._dates = [.. _dates];
        return copy;
    }
}

/// <summary>What became of one series of a batch: a fit, or the reason why there is none.</summary>
public sealed class BatchResult
{
    internal BatchResult(int index, string name, SvFit? fit, string? error)
    {
        Index = index;
        Name = name;
        Fit = fit;
        Error = error;
    }

    /// <summary>The series' position in the batch, from zero.</summary>
    public int Index { get; }

    /// <summary>The series' name.</summary>
    public string Name { get; }

    /// <summary>The fit; null if the series could not be fitted.</summary>
    public SvFit? Fit { get; }

    /// <summary>The cause and the remedy if the series could not be fitted; otherwise null.</summary>
    public string? Error { get; }
}
