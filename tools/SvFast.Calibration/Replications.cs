using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace SvFast.Calibration;

/// <summary>
/// Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman, 2018). Draw parameters from the prior, simulate a series
/// and fit it: if the posterior is right, the truth's rank among independent draws is uniform.
/// </summary>
internal static class Replications
{
    public const int Draws = 99;

    private static readonly Priors Priors = Priors.Omori with
    {
        SigmaSquared = Prior.Gamma(3, 50),
        Rho = Prior.Beta(3, 5),
        Nu = Prior.Exponential(0.1, 3),
        Beta = Prior.Normal(0, 0.4),
        Tau2 = Prior.Gamma(3, 8),
    };

    private static readonly Priors WithMeasure = Priors
        .With("m_bias", Prior.Normal(0, 1))
        .With("m_sign", Prior.Normal(0, 0.2))
        .With("m_size", Prior.Normal(0.5, 0.3))
        .With("m_noise", Prior.Gamma(10, 20));

    /// <summary>
    /// Fits the replications as a batch, with an error planted if one is asked for, to show that it is caught. A name that ends in "+m"
    /// is that of a model with a measure.
    /// </summary>
    public static RankTest[] Run(string name, Sampler sampler, int count, int days, PlantedError? planted = null)
    {
        SvModel model = name.Split('+') is [var plain, "m"]
            ? SvModel.FromName(plain) with { Priors = WithMeasure, Measure = MeasureKind.Custom }
            : SvModel.FromName(name) with { Priors = Priors };
        double rhoBias = planted?.RhoBias ?? 0;

        // Leaving out the Jacobian of log σ², which is σ², is the same as lowering its gamma prior's shape by one.
        Priors faulty = Priors with { SigmaSquared = Prior.Gamma(2, 50) };
        SvModel fitted = planted is { DropsJacobian: true } ? model with { Priors = faulty } : model;
        Xoshiro256StarStar random = new(name.Sum(letter => letter));
        SvParameters[] truths = [.. Enumerable.Range(0, count).Select(_ => DrawFromPrior(model, random))];
        BatchSeries[] series = Array.ConvertAll(truths, truth =>
        {
            SimulatedSeries simulated = model.Simulate(truth, days, random.NextInt64());
            return new BatchSeries(name, simulated.Returns.ToArray())
            {
                Measures = simulated.Measures.ToArray(),
                Seed = random.NextInt64(),
            };
        });
        var ranks = model.ParameterNames.ToDictionary(parameter => parameter, _ => new int[count]);
        void Rank(BatchResult result)
        {
            SvFit fit = result.Fit ?? throw new InvalidOperationException(result.Error);
            foreach ((string parameter, int[] own) in ranks)
            {
                double truth = truths[result.Index][parameter] - (parameter == "rho" ? rhoBias : 0);
                own[result.Index] = fit.Draws[parameter].ToArray().Count(draw => draw < truth);
            }
        }

        // Thinning by several times the inefficiency factor makes the draws nearly independent.
        fitted.FitBatch(series, Rank, new() { Sampler = sampler, Chains = 1, Draws = Draws, Thin = sampler == Sampler.Guided ? 8 : 40 });
        return [.. ranks.Select(one => new RankTest(one.Key, one.Value))];
    }

    /// <summary>Draws with Math.NET's generators rather than the engine's, so that a fault in the engine's priors is caught too.</summary>
    private static SvParameters DrawFromPrior(SvModel model, Random random)
    {
        Dictionary<string, double> all = new()
        {
            ["mu"] = Normal.Sample(random, 0, 1),
            ["phi"] = (2 * Beta.Sample(random, 20, 1.5)) - 1,
            ["sigma"] = Math.Sqrt(Gamma.Sample(random, 3, 50)),
            ["rho"] = (2 * Beta.Sample(random, 3, 5)) - 1,
            ["nu"] = 3 + Exponential.Sample(random, 0.1),
            ["beta"] = Normal.Sample(random, 0, 0.4),
            ["tau2"] = Gamma.Sample(random, 3, 8),
        };

        // Drawn only where they are needed, so that the other models keep their series.
        if (model.ErrorLaw == ErrorLaw.JohnsonSu)
        {
            all["tail"] = Math.Abs(Normal.Sample(random, 0, 0.5));
            all["skew"] = Normal.Sample(random, 0, 0.3);
        }

        if (model.Measure != MeasureKind.None)
        {
            all["m_bias"] = Normal.Sample(random, 0, 1);
            all["m_sign"] = Normal.Sample(random, 0, 0.2);
            all["m_size"] = Normal.Sample(random, 0.5, 0.3);
            all["m_noise"] = Gamma.Sample(random, 10, 20);
        }

        return model.ToParameters(model.ParameterNames.ToDictionary(name => name, name => all[name]));
    }
}
