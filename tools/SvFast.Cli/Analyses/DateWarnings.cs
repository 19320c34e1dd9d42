using SvFast.Data;
using SvFast.Parameters;

namespace SvFast.Cli.Analyses;

/// <summary>Warnings that a model does not suit a file's dates, which the library never sees.</summary>
internal static class DateWarnings
{
    public static IEnumerable<string> Of(SvModel model, Input input) => Of(model, [DateSpacing.Of(input.Dates)]);

    public static IEnumerable<string> Of(SvModel model, SeriesPanel panel) => Of(model, panel.Members.Select(member => member.Spacing));

    public static IEnumerable<string> Of(MultivariateModel model, Input input) => OfPrior(model.Priors, [DateSpacing.Of(input.Dates)]);

    private static IEnumerable<string> Of(SvModel model, IEnumerable<double?> gaps) =>
        model.IsFixed(Parameter.Phi) ? [] : OfPrior(model.Priors, gaps);

    private static IEnumerable<string> OfPrior(Priors priors, IEnumerable<double?> gaps) => priors.Phi != Priors.Daily.Phi
        ? []
        : gaps.Select(DateSpacing.NameUnlessDaily).OfType<string>().Take(1).Select(spacing =>
            $"The daily prior holds phi near the persistence of daily returns, but the dates are {spacing}; give --prior stochvol.");
}
