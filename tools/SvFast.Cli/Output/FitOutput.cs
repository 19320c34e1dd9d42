using SvFast.Cli.Panels;
using SvFast.Data.Writing;

namespace SvFast.Cli.Output;

/// <summary>A fit as text for the terminal.</summary>
internal static class FitOutput
{
    public static void Print(SvFit fit, Input input, Terminal terminal)
    {
        terminal.Output.WriteLine($"{input.Description}\n{Input.Describe(fit.Series, fit.Model)}");
        Print(fit.Model.ToString(), fit.ToString(), fit.Diagnostics, fit.Options, fit.Draws, terminal);
        if (fit.ErrorMixture is not null && fit.ScorePredictions() is var scores)
        {
            IEnumerable<string> tails = scores.Tails.Select(tail => $"CL {RiskOutput.Percent(tail.Share)} {tail.Score:F4}");
            terminal.Output.WriteLine($"Predictive scores: LPS {scores.LogPredictiveScore:F4}, {string.Join(", ", tails)}");
        }
    }

    public static void Print(MultivariateFit fit, PanelInput input, Terminal terminal)
    {
        terminal.Output.WriteLine($"{input.Description}\n{PanelInput.Describe(fit.Series, fit.Model)}");
        Print(fit.Model.ToString(), Terminal.Printable(fit.ToString()), fit.Diagnostics, fit.Options, fit.Draws, terminal);
    }

    private static void Print(string model, string table, FitDiagnostics run, FitOptions options, PosteriorDraws draws, Terminal terminal)
    {
        string method = run.Mixture is { } mixture
            ? $"mixture sampler ({mixture.ToName()}), correction {options.Correction.ToName()}"
            : $"{run.Sampler.ToName()} sampler";
        string spread = run.LogWeightStandardDeviation is { } sd ? $"; sd of log weights {sd:F2}" : "";
        terminal.Output.WriteLine($"""
            Model {model}; {method}

            {table}

            {(run.Converged ? "Converged" : "Not converged")}: {draws.Chains} chains of {draws.PerChain} draws in {terminal.Seconds:F2} s
            Accepted {100 * run.ParameterAcceptance:F0}% of parameter moves and {100 * run.PathAcceptance:F0}% of path moves{spread}
            """);
    }
}
