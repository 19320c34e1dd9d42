using SvFast.Parameters;
using static System.FormattableString;

namespace SvFast.Data;

/// <summary>
/// Reasons why a model does not suit its returns' dates, each with a remedy. A fit's own warnings lack these:
/// the <see cref="Priors.Daily"/> prior on dates that are not daily, and a strong daily pattern in the volatility of intraday returns
/// without <see cref="SvModel.VarianceRegressors"/>.
/// </summary>
public static class DateWarnings
{
    private const string PatternRemedy = "give dummies or harmonics of the time of day as variance regressors (--variance-regressors)";

    /// <summary>The warnings for one series; empty if there are none.</summary>
    /// <param name="model">The model.</param>
    /// <param name="returns">The returns, oldest first; NaN for a missing one.</param>
    /// <param name="dates">The date and time of each return, or empty if they are not known.</param>
    /// <exception cref="ArgumentException">There are dates, but not one for each return.</exception>
    public static IReadOnlyList<string> Of(SvModel model, ReadOnlySpan<double> returns, IReadOnlyList<DateTime> dates)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(dates);
        if (dates.Count > 0 && dates.Count != returns.Length)
        {
            throw Guard.Argument(nameof(dates), $"There are {returns.Length} returns and {dates.Count} dates; give one for each, or none.");
        }

        List<string> warnings = [.. OfPrior(model, [DateSpacing.Of(dates)])];
        if (!model.Specification.HasVarianceRegressors && DailyPattern.Of(returns, dates) is { } pattern)
        {
            warnings.Add($"The volatility has a strong daily pattern, {pattern}, which the model mistakes for shocks; {PatternRemedy}.");
        }

        return warnings;
    }

    /// <summary>The warnings for the series of a batch, each given once.</summary>
    public static IReadOnlyList<string> Of(SvModel model, SeriesPanel panel)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(panel);
        List<string> warnings = [.. OfPrior(model, panel.Members.Select(member => DateSpacing.Of(member.Dates)))];
        string[] patterned = model.Specification.HasVarianceRegressors
            ? []
            : [.. panel.Members.Where(member => DailyPattern.Of(member.Returns, member.Dates) is not null).Select(member => member.Name)];
        if (patterned.Length > 0)
        {
            warnings.Add(
                Invariant($"The volatility of {patterned.Length} series ({Guard.List(patterned)}) has a strong daily pattern, which the ")
                + $"model mistakes for shocks; {PatternRemedy}.");
        }

        return warnings;
    }

    /// <summary>The warnings for several series with common dates. They concern the prior alone.</summary>
    public static IReadOnlyList<string> Of(MultivariateModel model, IReadOnlyList<DateTime> dates)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(dates);
        return [.. OfPrior(model.Priors, [DateSpacing.Of(dates)])];
    }

    private static IEnumerable<string> OfPrior(SvModel model, IEnumerable<double?> gaps) =>
        model.IsFixed(Parameter.Phi) ? [] : OfPrior(model.Priors, gaps);

    private static IEnumerable<string> OfPrior(Priors priors, IEnumerable<double?> gaps) => priors.Phi != Priors.Daily.Phi
        ? []
        : gaps.Select(DateSpacing.NameUnlessDaily).OfType<string>().Take(1).Select(spacing =>
            $"The daily prior holds phi near the persistence of daily returns, but the dates are {spacing}; give --prior stochvol.");
}
