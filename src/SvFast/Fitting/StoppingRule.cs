using SvFast.Diagnostics;

namespace SvFast.Fitting;

/// <summary>Decides how long the chains run. A check costs a few sorts, so each one predicts the draws that the target ESS needs.</summary>
internal static class StoppingRule
{
    /// <summary>The draws per chain before the first check.</summary>
    public static int FirstCheck(RunPlan plan)
    {
        // About the fewest draws that a sampler needs for each effective one. R-hat needs a hundred effective draws from each chain.
        double leastInefficiency = plan.Sampler == Sampler.Guided ? 1.5 : 2;
        return plan.HasFixedLength ? plan.MaxDraws : Even(leastInefficiency * Math.Max(100, (double)plan.WantedEss / plan.Chains), plan);
    }

    public static bool IsMet(RunPlan plan, Convergence[] parameters) =>
        Array.TrueForAll(parameters, parameter => parameter.Meets(plan.WantedEss, plan.RHatLimit));

    /// <summary>The draws per chain before the next check; <paramref name="draws"/> itself if the run is over.</summary>
    public static int NextCheck(RunPlan plan, int draws, Convergence[] parameters)
    {
        if (IsMet(plan, parameters))
        {
            return draws;
        }

        // The ESS grows in proportion to the draws, and R-hat − 1 falls in proportion, though with more noise.
        double forEss = parameters.Max(parameter => plan.WantedEss / (parameter.Ess ?? 1));
        double forRHat = parameters.Max(parameter => ((parameter.RHat ?? 2) - 1) / (plan.RHatLimit - 1));
        return Even(draws * Math.Max(Math.Clamp(1.02 * forEss, 1.03, 3), forRHat > 1 ? Math.Clamp(forRHat, 1.15, 1.5) : 1), plan);
    }

    /// <summary>The diagnostics that every run has, from the summaries of its free parameters.</summary>
    public static FitDiagnostics Diagnose(RunPlan plan, ParameterSummary[] free) => new()
    {
        Converged = IsMet(plan, Array.ConvertAll(free, plan.ConvergenceOf)),
        Warmup = plan.Warmup,
        Thin = plan.Thin,
        Sampler = plan.Sampler,
    };

    // Chains of even length split without a copy.
    private static int Even(double draws, RunPlan plan) => (int)Math.Min(plan.MaxDraws, 2 * Math.Ceiling(draws / 2));
}
