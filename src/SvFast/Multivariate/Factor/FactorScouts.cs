using SvFast.Diagnostics;
using SvFast.Fitting;
using SvFast.Simd;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Finds where the chains should start. A factor model's posterior has a mode for each set of patterns that its factors could follow, and
/// no chain crosses between them; on real data they lie hundreds apart in log likelihood. So short trial runs of the plain model start from
/// different mixtures of the leading principal components, and the likeliest wins. Loadings are held factor after factor.
/// </summary>
internal static class FactorScouts
{
    private const int Scouts = 8, Warmup = 150, SpareComponents = 2, SweepsPerScore = 20;

    // A score is good to a few dozen, and takes a grid filter over every cell.
    private const int CellsToScore = 50_000, MostScores = 4;

    public static double[] Search(FactorStructure structure, MultivariateData data, RunPlan plan, CancellationToken cancellation)
    {
        int p = data.Scales.Length;
        int q = structure.Model.Factors;
        double[][] components = PrincipalComponents(data, Math.Min(p, q + SpareComponents));
        FactorStructure plain =
            new(MultivariateModel.Factor with { Factors = q, HasLeverage = false, Priors = structure.Model.Priors }, structure.Series);
        RunPlan trial = plain.Plan(new() { Seed = plan.Options.Seed, Warmup = Warmup, Chains = 1 }, data.Days);
        (double Score, double[] Loadings) Run(int scout)
        {
            RandomStream random = new(plan.Options.Seed, RandomStream.Start);
            random.Seek(scout);
            double[] start =
                [.. Enumerable.Range(0, q).SelectMany(j => scout == 0 || j == 0 ? components[j] : Blend(components[1..], random))];
            FactorSampler sampler = plain.CreateSampler(data, trial, plan.Chains + scout, start, heldSweeps: 0);
            sampler.Load(0, data.Rows);
            sampler.Sweep(Warmup, cancellation);
            int scores = Math.Clamp(CellsToScore / data.Rows.Length, 1, MostScores);
            double score = Enumerable.Range(0, scores).Average(_ =>
            {
                sampler.Sweep(SweepsPerScore, cancellation);
                return sampler.Score(cancellation);
            });
            return (score, FactorLabels.Reference([sampler.Labels.Loadings], q));
        }

        return q == 1 ? components[0] : Workers.Map(Scouts, plan.Threads, Run, cancellation).MaxBy(scout => scout.Score).Loadings;
    }

    /// <summary>By subspace iteration, with large returns cut back and missing ones as zero.</summary>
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
            axes[j] = Array.ConvertAll(next, entry => entry / variances[j]);
        }

        return [.. FactorLabels.Reference(
            [[.. axes.SelectMany((axis, j) => axis.Select(entry => entry * Math.Sqrt(variances[j])))]], count).Chunk(series)];
    }

    private static double[] Blend(double[][] components, RandomStream random)
    {
        double[] blend = new double[components[0].Length];
        Array.ForEach(components, component => Moments.AddScaled(random.NextNormal() / Math.Sqrt(components.Length), component, blend));
        return blend;
    }
}
