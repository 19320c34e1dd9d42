namespace SvFast.Reference;

/// <summary>Computes the references of a case, and refuses them unless each is as accurate as the tests take it to be.</summary>
internal static class Generator
{
    private const int Replicates = 32;

    // Values at the truth come from a finer quadrature than the importance sample can afford.
    public const int Fine = 3;

    private static readonly double[] Levels = [0.01, 0.05];

    public static CaseFile Compute(Case one)
    {
        Model model = new(one.Truth, one.ErrorMixture, Fine);
        (double?[] returns, double?[]? measures) = Simulation.Series(model, Case.Days, one.MissingDays, one.Seed);
        double LogLikelihood(Values values, int refinement) =>
            new QuadratureFilter(new(values, one.ErrorMixture, refinement), returns, measures).LogLikelihood;

        double logLikelihood = LogLikelihood(one.Truth, Fine);
        NextDayRisk[] risk = [.. Levels.Select(level => NextDayRisk.After(returns, model, level, measures))];
        Require("quadrature error at the truth", Math.Abs(logLikelihood - LogLikelihood(one.Truth, 2 * Fine)), 1e-6);
        Model finer = new(one.Truth, one.ErrorMixture, 2 * Fine);
        double riskError = risk.Max(r => r.RelativeError(NextDayRisk.After(returns, finer, r.Level, measures)));
        Require("relative quadrature error of the risk", riskError, 1e-6);
        CaseFile file =
            new(one.Model, one.Prior, null, null, null, one.ErrorMixture, new(one.Truth, logLikelihood), risk, returns, measures);
        if (one.Prior is null)
        {
            return file;
        }

        Posterior posterior =
            new(new ImportanceSampler(returns, measures, one.Prior, one.Truth).Run(Replicates, one.Points / Replicates));
        Dictionary<string, Posterior.Moments> moments = one.Truth.Keys.ToDictionary(name => name, posterior.MomentsOf);
        (double evidence, double evidenceError) = posterior.LogMarginalLikelihood();
        double quadratureError = posterior.Resample(32).Average(at => Math.Abs(LogLikelihood(at, 1) - LogLikelihood(at, Fine)));
        Require("mean quadrature error over the posterior", quadratureError, 0.003);
        Require("largest Monte Carlo error of a mean, in sds", moments.Values.Max(m => m.Mcse / m.Sd), 0.02);
        Require("largest Monte Carlo error of an sd, in sds", moments.Values.Max(m => m.SdMcse / m.Sd), 0.02);
        Require("Monte Carlo error of the log marginal likelihood", evidenceError, 0.015);
        return file with { LogMarginalLikelihood = evidence, LogMarginalLikelihoodSe = evidenceError, Parameters = moments };
    }

    private static void Require(string what, double error, double limit)
    {
        Console.WriteLine($"  {what}: {error:G2}");
        if (!(error <= limit))
        {
            throw new InvalidOperationException($"The {what} is {error:G2}, over its limit of {limit}.");
        }
    }
}
