using OxyPlot;
using SvFast.Cli.Analyses;
using SvFast.Cli.Output;
using SvFast.Comparison;
using SvFast.Models;

namespace SvFast.Cli.Reports;

internal static class CompareReport
{
    /// <summary>A sentence on the best two models, with the strength of evidence on the scale of Kass and Raftery (1995).</summary>
    public static string Verdict(ModelComparison comparison)
    {
        if (comparison.Ranked is not [var best, var second, ..])
        {
            return "There is no other model to compare with.";
        }

        if (!comparison.IsRankedByEvidence)
        {
            return "Not every model has a marginal likelihood, so they are ranked by their log predictive scores: "
                + $"{string.Join(", then ", comparison.Ranked.Select(entry => entry.Name))}. "
                + "Scores do not penalise a model for its size.";
        }

        double gap = -comparison.LogBayesFactor(second)!.Value.Value;
        double error = comparison.LogBayesFactor(second)!.Value.StandardError;
        string figure = $"a log Bayes factor of {gap:F2} (standard error {error:F2})";
        string strength = gap > 5 ? "very strongly" : gap > 3 ? "strongly" : "somewhat";
        return gap < Math.Max(1, 2 * error)
            ? $"The data do not choose between {best.Name} and {second.Name}: {best.Name} leads by only {figure}."
            : $"The data favour {best.Name} over {second.Name} {strength}, by {figure}.";
    }

    public static Page Create(ModelComparison comparison, Input input, IReadOnlyList<string> warnings)
    {
        Page page = new("Model comparison", input);
        ModelComparison.Entry best = comparison.Ranked[0];
        ModelComparison.Entry predictor = comparison.Entries.MinBy(entry => entry.Scores.LogPredictiveScore)!;
        bool converged = comparison.Entries.All(entry => entry.Fit.Diagnostics.Converged);
        page.Findings(
            [Verdict(comparison), $"The best one-day predictions, by the log predictive score, are those of {predictor.Name}."],
            converged
                ? "Every fit converged. Bayes factors depend on the priors, which are listed below."
                : "Do not rely on these figures yet: a fit has not converged.",
            converged,
            warnings);

        page.Section(
            "Evidence",
            "Bayes factors are against the best model. LPS scores the predictions of all days and CL those of the largest returns; "
            + "smaller is better.");
        page.Table(ComparisonOutput.Table(comparison));
        Chart lead = Chart.OverDays($"Lead of {best.Name} in log likelihood, day by day", 240, input, out double[] x).ZeroLine();
        var volatility = Chart.OverDays($"Volatility{input.Units} under each model", 260, input, out _, Chart.FromZero());
        double[] bestSums = CumulativeLogLikelihood(best.Fit);
        foreach ((int index, ModelComparison.Entry entry) in comparison.Ranked.Index())
        {
            OxyColor colour = Chart.Palette[index % Chart.Palette.Length];
            volatility.Line(entry.Fit.Volatility.Select((day, t) => new DataPoint(x[t], day.Mean)), colour, 1, entry.Name);
            if (entry != best)
            {
                lead.Line(
                    CumulativeLogLikelihood(entry.Fit).Select((sum, t) => new DataPoint(x[t], bestSums[t] - sum)), colour, 1.4,
                    $"over {entry.Name}");
            }
        }

        page.Figures(comparison.Ranked.Length > 1 ? [lead, volatility] : [volatility]);
        foreach (ModelComparison.Entry entry in comparison.Ranked)
        {
            page.Section($"Model {entry.Name}", "Posteriors are solid and priors dashed.");
            page.Table(FitReport.ParameterTable(entry.Fit));
            page.Figures(
                entry.Fit.Model.Parameters.Where(p => !entry.Fit.Model.IsFixed(p))
                    .Select(p => PosteriorCharts.PriorAndPosterior(entry.Fit, p)));
        }

        return page;
    }

    private static double[] CumulativeLogLikelihood(SvFit fit)
    {
        VolatilityFilter filter = fit.CreateFilterAtStart();
        double[] sums = new double[fit.Returns.Length];
        double sum = 0;
        for (int day = 0; day < sums.Length; day++)
        {
            sum += filter.UpdateWithMeasure(fit.Returns[day], MeasureRules.At(fit.Measures, day)).LogLikelihood;
            sums[day] = sum;
        }

        return sums;
    }
}
