using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Finds where the chains should start. A factor model's posterior has a mode for each set of patterns that its factors could follow, and
/// no chain crosses between them; on real data they lie hundreds apart in log likelihood. So short pilot runs of the plain model start from
/// different mixtures of the leading principal components, and the likeliest wins. Loadings are held factor after factor.
/// </summary>
internal static class PilotRuns
{
    private const int Count = 8, Warmup = 150, SpareComponents = 2, SweepsPerEstimate = 20;

    // An estimate of the log likelihood is good to a few dozen, and costs a grid filter over every cell. Small panels average several.
    private const int CellBudget = 50_000, MostEstimates = 4;

    // Two runs are in different modes if some factor's loadings have a cosine under this. Their heights cannot be told apart within the
    // margin, which is that of a panel of so many cells and grows with the root of their number.
    private const double LeastCosine = 0.8, Margin = 30, MarginCells = 10_000;

    /// <summary>The likeliest run's loadings, and a warning if another mode is about as likely.</summary>
    public static (double[] Loadings, string? Warning) FindStart(
        FactorStructure structure, MultivariateData data, RunPlan plan, CancellationToken cancellation)
    {
        int p = data.Scales.Length;
        int q = structure.Model.Factors;
        double[][] components = PrincipalComponents.Loadings(data, Math.Min(p, q + SpareComponents));
        FactorStructure plain =
            new(MultivariateModel.Factor with { Factors = q, HasLeverage = false, Priors = structure.Model.Priors }, structure.Series);
        RunPlan pilot = plain.Plan(new() { Seed = plan.Options.Seed, Warmup = Warmup, Chains = 1 }, data.Days);
        (double LogLikelihood, double[] Loadings) Run(int run)
        {
            RandomStream random = new(plan.Options.Seed, RandomStream.Start);
            random.Seek(run);
            double[] Column(int j) => run == 0 || j == 0 ? components[j] : RandomCombination(components[1..], random);
            double[] start = [.. Enumerable.Range(0, q).SelectMany(Column)];
            FactorSampler sampler = plain.CreateSampler(data, pilot, plan.Chains + run, start, heldSweeps: 0);
            sampler.Load(0, data.Rows);
            sampler.Sweep(Warmup, cancellation);
            int estimates = Math.Clamp(CellBudget / data.Rows.Length, 1, MostEstimates);
            double logLikelihood = Enumerable.Range(0, estimates).Average(_ =>
            {
                sampler.Sweep(SweepsPerEstimate, cancellation);
                return sampler.EstimateLogLikelihood(cancellation);
            });
            return (logLikelihood, FactorLabels.Reference([sampler.Labels.Loadings], q));
        }

        if (q == 1)
        {
            return (components[0], null);
        }

        (double LogLikelihood, double[] Loadings)[] runs = Workers.Map(Count, plan.Threads, Run, cancellation);
        return (runs.MaxBy(run => run.LogLikelihood).Loadings, WarnOfRivals(runs, q, data.Rows.Length));
    }

    internal static string? WarnOfRivals((double LogLikelihood, double[] Loadings)[] runs, int factors, int cells)
    {
        (double best, double[] loadings) = runs.MaxBy(run => run.LogLikelihood);
        double margin = Margin * Math.Sqrt(Math.Max(1, cells / MarginCells));
        double[] gaps = [.. runs
            .Where(run => best - run.LogLikelihood < margin && FactorLabels.LeastCosine(loadings, run.Loadings, factors) < LeastCosine)
            .Select(run => best - run.LogLikelihood)];
        return gaps.Length == 0 ? null : FormattableString.Invariant(
            $"{gaps.Length} of {runs.Length} trial runs found other factors that fit about as well, within {gaps.Min():F0} in log ")
            + "likelihood, and the fit explores only one such mode; compare with another seed, or with another number of factors.";
    }

    private static double[] RandomCombination(double[][] components, RandomStream random)
    {
        double[] combination = new double[components[0].Length];
        foreach (double[] component in components)
        {
            Moments.AddScaled(random.NextNormal() / Math.Sqrt(components.Length), component, combination);
        }

        return combination;
    }
}
