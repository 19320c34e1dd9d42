namespace SvFast.Risk;

/// <summary>A model with its data, as a <see cref="BacktestRun"/> needs it. A window is a range of the data's days.</summary>
internal interface IBacktestModel : IWindowForecaster
{
    /// <summary>Whether a return of zero is tested, rather than counted as missing.</summary>
    bool KeepZeros { get; }

    /// <summary>Reasons to doubt the data as a whole.</summary>
    IEnumerable<string> Warnings();

    /// <summary>Throws a <see cref="SeriesException"/> if the model cannot be fitted to a window.</summary>
    void CheckFittable(Range window);
}

/// <summary>What a model and a baseline share: each makes a filter from each window.</summary>
internal interface IWindowForecaster
{
    /// <summary>The returns that are forecast: those of the series, or of the portfolio.</summary>
    double[] Returns { get; }

    /// <summary>Fits every window, and hands over each fit as it finishes: in any order, and perhaps on several threads at once.</summary>
    void Fit(Range[] windows, Action<WindowFit> onFit, CancellationToken cancellation);

    /// <summary>The warning that so many of the fits did not converge.</summary>
    string NotConverged(int count, int fits) =>
        FormattableString.Invariant($"{count} of {fits} fits did not converge; allow more draws, or use a longer window.");

    /// <summary>What went wrong in the filters, once they have run.</summary>
    IEnumerable<string> FilterWarnings() => [];
}

/// <summary>The fit of one window.</summary>
/// <param name="Index">The window's place among those that were fitted.</param>
/// <param name="Converged">Whether the fit converged.</param>
/// <param name="Filter">The fit's filter, whose coming day is the first after the window.</param>
internal readonly record struct WindowFit(int Index, bool Converged, IBacktestFilter Filter);
