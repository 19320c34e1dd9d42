namespace SvFast.Fitting;

/// <summary>Tells the user of a fit's progress whenever another hundredth is done, and at its end.</summary>
internal sealed class ProgressReporter(IProgress<FitProgress>? progress)
{
    private double _reported;

    public void Report(FitProgress now)
    {
        if (now.Fraction >= _reported + 0.01)
        {
            _reported = now.Fraction;
            progress?.Report(now);
        }
    }

    public void Finish(PosteriorDraws draws, IReadOnlyList<ParameterSummary> parameters) =>
        progress?.Report(new() { Fraction = 1, Draws = draws.PerChain, Ess = parameters.Min(parameter => parameter.Ess) });
}
