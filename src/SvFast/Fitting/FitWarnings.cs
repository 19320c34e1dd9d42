using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Parameters;
using static System.FormattableString;

namespace SvFast.Fitting;

/// <summary>The reasons to doubt a fit, each with what to do about it.</summary>
internal static class FitWarnings
{
    /// <summary>Warnings about the returns themselves, whatever is done with them.</summary>
    public static IEnumerable<string> OfReturns(SvModel model, PreparedSeries series)
    {
        const double ManyZeros = 0.05;
        SeriesSummary summary = series.Summary;
        double[] present = Array.FindAll(series.Given, y => !double.IsNaN(y));
        double[] used = Array.FindAll(series.Values, y => !double.IsNaN(y));
        if (used.Length == 0)
        {
            yield return "No return is left once the missing and zero ones are set aside; check that this is the right series.";
            yield break;
        }

        double zeroFraction = (double)summary.Zeros / present.Length;
        if (zeroFraction > (model.KeepZeros ? ManyZeros / 5 : ManyZeros))
        {
            yield return Invariant(
                $"{summary.Zeros} returns ({100 * zeroFraction:F0}%) are exactly zero, which suggests stale or coarsely rounded prices. ")
                + (model.KeepZeros
                    ? "Kept as observed, they inflate sigma and can make the posterior improper; treat them as missing."
                    : "They count as missing, so the volatility is that of the days on which the price moved.");
        }

        double mean = Moments.Mean(used);
        double deviation = Math.Sqrt(Moments.Variance(used));
        bool hasMean = model.InMean || model.Mean.Count > 0;
        if (!hasMean && Array.TrueForAll(present, y => y >= 0))
        {
            yield return "Every value is positive or zero, so these look like prices or squared returns; check that they are returns.";
        }
        else if (!hasMean && Math.Abs(mean) > deviation * Math.Max(0.2, 4 / Math.Sqrt(used.Length)))
        {
            yield return Invariant($"The returns' mean is {mean:G3}, against a standard deviation of {deviation:G3}, ")
                + "and the model takes it to be zero; demean them, or add a mean equation.";
        }

        foreach (string warning in series.ScreeningWarnings().Concat(MeasureWarnings.Of(series)))
        {
            yield return warning;
        }

        foreach (string warning in PriceRegressors.Warnings(model.Mean))
        {
            yield return warning;
        }
    }

    /// <summary>The warnings of <see cref="OfReturns"/>, and those about fitting this model to them.</summary>
    public static IEnumerable<string> OfSeries(SvModel model, PreparedSeries series)
    {
        const int ShortSeries = 100;
        foreach (string warning in OfReturns(model, series))
        {
            yield return warning;
        }

        if (series.Summary.Observations < ShortSeries)
        {
            yield return Invariant(
                $"There are only {series.Summary.Observations} returns, so the intervals are wide and owe much to the prior.");
        }

        LogSquareRegression? regression = model.Specification.HasVarianceRegressors ? Regress(model, series) : null;
        double level = (2 * Math.Log(series.Scale)) - Moments.Dot(regression?.Estimate(withLevel: false), regression?.Means);
        (double centre, double spread) = model.Priors.Mu.Bulk(Interval.Real);
        if (!model.IsFixed(Parameter.Mu) && Math.Abs(level - centre) > (3 * spread) + 1)
        {
            yield return Invariant($"The size of the returns suggests a mu near {level:F1}, far from its prior, {model.Priors.Mu}; ")
                + "check that the prior is meant for these units (percent or decimals)"
                + (regression is null ? "." : ", and subtract their means from variance regressors that are far from zero.");
        }

        foreach ((Parameter coefficient, double range) in model.VarianceRegressors.Parameters.Zip(regression?.Ranges ?? []))
        {
            // Over the regressor's whole range, a coefficient of the prior's size would not even multiply the variance by e².
            Prior prior = model.Priors[coefficient];
            if (!model.IsFixed(coefficient) && prior == coefficient.DefaultPrior && range * prior.Second < 2)
            {
                yield return Invariant($"The regressor of {coefficient.Name} varies by only {range:G2}, so the prior {prior} holds its ")
                    + "effect near zero; scale it up, or widen the prior.";
            }
        }

        if (model.Specification.State.Warning(series.Scale) is { } stateWarning)
        {
            yield return stateWarning;
        }
    }

    public static IEnumerable<string> OfRun(RunPlan plan, ParameterSummary[] free, PosteriorDraws draws, FitDiagnostics diagnostics)
    {
        string remedy = plan.HasFixedLength
            ? "Take more draws."
            : Invariant($"The run stopped at its cap of {draws.PerChain} draws per chain; raise the cap, or use a firmer prior.");
        if (Names(free, p => p.Ess is null || p.RHat is null) is { } unjudged)
        {
            yield return $"There are too few distinct draws of {unjudged} to judge whether the chains have converged. {remedy}";
        }

        if (Names(free, p => p.Ess < plan.WantedEss) is { } imprecise)
        {
            yield return Invariant(
                $"The effective sample size of {imprecise} is under {plan.WantedEss} (as low as {free.Min(p => p.Ess):F0}). {remedy}");
        }

        if (Names(free, p => plan.WaitsForTails && p.Ess >= plan.WantedEss && !(p.TailEss >= plan.WantedEss)) is { } rough)
        {
            yield return Invariant($"The tail ESS of {rough} is under {plan.WantedEss}, so the credible intervals are rough. {remedy}");
        }

        if (Names(free, p => p.RHat > plan.RHatLimit) is { } unmixed)
        {
            yield return Invariant(
                $"The chains disagree on {unmixed}: R-hat reaches {free.Max(p => p.RHat):F3}, ")
                + Invariant($"and should be at most {plan.RHatLimit}. {remedy}");
        }

        // Among thousands of scores, one beyond 4 is to be expected. The largest of n grows as √(2 log n), and theirs have heavy tails.
        double largestScore = Math.Max(4, 1.5 * Math.Sqrt(2 * Math.Log(free.Length)));
        if (Names(free, p => Math.Abs(p.GewekeZ ?? 0) > largestScore) is { } drifting)
        {
            yield return $"The early and late draws of {drifting} differ (Geweke's test); use a longer warm-up.";
        }

        if (diagnostics.PathAcceptance < 0.1)
        {
            yield return Invariant(
                $"Only {100 * diagnostics.PathAcceptance:F1}% of the proposed volatility paths were accepted, so the bands are rough. ")
                + "Look for errors among the largest returns, or compare with another sampler.";
        }

        if (ImportanceWeights.EffectiveShare(draws.Weights) is < 0.1 and double fraction)
        {
            yield return Invariant(
                $"The weights are so uneven that only {100 * fraction:F1}% of the draws count; use the exact correction.");
        }

        if (plan.Options.Correction == Correction.None)
        {
            yield return Invariant(
                $"No correction was made, so the posterior is approximate (the log weights have a standard deviation of ")
                + Invariant($"{diagnostics.LogWeightStandardDeviation:F2}); use the exact correction.");
        }
    }

    private static LogSquareRegression Regress(SvModel model, PreparedSeries series) =>
        new(model.Specification, Array.ConvertAll(series.Values, y => y / series.Scale), series.Scale);

    private static string? Names(ParameterSummary[] parameters, Func<ParameterSummary, bool> isAffected) =>
        parameters.Any(isAffected) ? Guard.List([.. parameters.Where(isAffected).Select(parameter => parameter.Name)]) : null;
}
