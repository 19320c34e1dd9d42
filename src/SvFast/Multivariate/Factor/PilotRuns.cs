using System.Numerics.Tensors;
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

    public static double[] FindStart(FactorStructure structure, MultivariateData data, RunPlan plan, CancellationToken cancellation)
    {
        int p = data.Scales.Length;
        int q = structure.Model.Factors;
        double[][] components = PrincipalComponents(data, Math.Min(p, q + SpareComponents));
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

        return q == 1 ? components[0] : Workers.Map(Count, plan.Threads, Run, cancellation).MaxBy(run => run.LogLikelihood).Loadings;
    }

    /// <summary>
    /// The leading principal components, each times its standard deviation. They are found by subspace iteration, with large returns
    /// clipped and missing ones as zero.
    /// </summary>
    private static double[][] PrincipalComponents(MultivariateData data, int count)
    {
        const int Iterations = 30;
        const double Largest = 4;
        int series = data.Scales.Length;
        RandomStream random = new(0, RandomStream.Start);
        double[] rows = Array.ConvertAll(data.Rows, y => double.IsNaN(y) ? 0 : Math.Clamp(y, -Largest, Largest));
        double[][] axes =
            [.. Enumerable.Range(0, count).Select(_ => Enumerable.Range(0, series).Select(_ => random.NextNormal()).ToArray())];
        double[] variances = new double[count];
        for (int step = 0; step < Iterations * count; step++)
        {
            int j = step % count;
            double[] next = new double[series];
            for (int start = 0; start < rows.Length; start += series)
            {
                Moments.AddScaled(Moments.Dot(axes[j], rows.AsSpan(start)) / data.Days, rows.AsSpan(start, series), next);
            }

            Array.ForEach(axes[..j], earlier => Moments.AddScaled(-Moments.Dot(earlier, next), earlier, next));
            variances[j] = Math.Sqrt(Moments.Dot(next, next)) + 1e-9;
            TensorPrimitives.Divide<double>(next, variances[j], axes[j]);
        }

        return [.. FactorLabels.Reference(
            [[.. axes.SelectMany((axis, j) => axis.Select(entry => entry * Math.Sqrt(variances[j])))]], count).Chunk(series)];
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
