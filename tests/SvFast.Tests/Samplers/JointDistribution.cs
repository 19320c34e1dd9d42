using MathNet.Numerics.Distributions;
using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Tests.Samplers;

/// <summary>
/// Geweke's (2004) test. Alternating the sampler with a fresh draw of the returns leaves the joint distribution invariant, so every
/// parameter must come out with its prior, and the path with its stationary law. Each is mapped to a standard normal, whose mean and
/// variance are checked.
/// </summary>
internal sealed class JointDistribution(SvModel model, Sampler sampler, NormalMixture? mixture = null, bool corrected = true)
{
    public const int Chains = 16, Warmup = 300;
    public const double Limit = 4;
    private const int Days = 24;

    private readonly RandomStream _random = new(2, 0);
    private readonly double[] _h = new double[Days + 1], _returns = new double[Days];
    private readonly double[] _means = new double[Days], _variances = new double[Days];

    /// <summary>The mean over its standard error. A chain that hardly moves would pass for want of power, so that fails too.</summary>
    public static double Discrepancy(double[] values)
    {
        double ess = EffectiveSampleSize.Of(new(values, Chains))!.Value;
        Assert.True(ess > 1000, $"Only {ess:F0} effective draws.");
        return Math.Abs(Moments.Mean(values)) / Math.Sqrt(Moments.Variance(values) / ess);
    }

    /// <summary>A standard normal for a draw from a prior on <paramref name="domain"/>.</summary>
    public static double NormalScore(Prior prior, Interval domain, double x)
    {
        double Cdf(double value) => prior.Family.Name switch
        {
            _ when double.IsInfinity(value) => value > 0 ? 1 : 0,
            "normal" => Normal.CDF(prior.First, prior.Second, value),
            "uniform" => ContinuousUniform.CDF(prior.First, prior.Second, value),
            "beta" => Beta.CDF(prior.First, prior.Second, (value + 1) / 2),
            "gamma" => Gamma.CDF(prior.First, prior.Second, value),
            "exponential" => Exponential.CDF(prior.First, value - prior.Second),
            _ => value == 0 ? 0 : InverseGamma.CDF(prior.First, prior.Second, value),
        };
        return Normal.InvCDF(0, 1, (Cdf(x) - Cdf(domain.Lower)) / (Cdf(domain.Upper) - Cdf(domain.Lower)));
    }

    public double WorstScore(int rounds)
    {
        SamplerSettings settings = new(model.Specification, Days, sampler, mixture, corrected);
        List<double>[]? scores = null;
        SvParameters first = SampleReturns.TypicalOf(model);
        foreach (ChainBlock block in settings.CreateBlocks(LaneWidths.Widest, 1, Chains, Warmup))
        {
            List<double[]>[] lanes = Array.ConvertAll(block.Chains, _ => new List<double[]>());
            for (int round = -Warmup; round < rounds; round++)
            {
                foreach ((int lane, Chain chain) in block.Chains.Index())
                {
                    double[] returns = chain.Sweeps == 0 ? model.Simulate(first, Days, lane).Returns.ToArray() : DrawReturns(block, lane);
                    returns[0] = returns[9] = returns[10] = double.NaN;

                    // A Dirichlet process can draw returns far below the floor of an ordinary scale.
                    block.Load(lane, returns, ReturnRules.Scale(returns) * (chain.Errors is null ? 1 : 1e-6));
                    lanes[lane].AddRange(round < 0 ? [] : [[.. NormalScores(chain)]]);
                }

                // Several sweeps on the same returns, so that the mixture sampler's spare indicators come into play.
                for (int sweep = 0; sweep < (sampler == Sampler.SingleMove ? 12 : 3); sweep++)
                {
                    block.Sweep();
                }
            }

            scores ??= Array.ConvertAll(lanes[0][0], _ => new List<double>());
            foreach ((int k, List<double> column) in scores.Index())
            {
                column.AddRange(lanes.SelectMany(lane => lane).Select(row => row[k]));
            }
        }

        return scores!.Max(z => Math.Max(Discrepancy([.. z]), Discrepancy([.. z.Select(value => (value * value) - 1)])));
    }

    private double[] DrawReturns(ChainBlock block, int lane)
    {
        Chain chain = block.Chains[lane];
        MeanTracker mean = new(model.Mean);
        block.CopyLogVariance(lane, _h);
        block.CopyMoments(lane, _means, _variances);
        for (int t = 0; t < Days; t++)
        {
            double residual =
                chain.Errors is null ? _means[t] + (Math.Sqrt(_variances[t]) * _random.NextNormal()) : DrawFromClusters(chain, t);
            mean.Advance(_returns[t] = t is 0 or 9 or 10 ? double.NaN : mean.Mean(chain.Current.Parameters) + residual);
        }

        return _returns;
    }

    /// <summary>By rejection: an error from the clusters, kept in proportion to the density of the state's next shock.</summary>
    private double DrawFromClusters(Chain chain, int t)
    {
        SvParameters at = chain.Current.Parameters;
        double eta = Shock(chain.Current.Parameters, t);
        while (true)
        {
            int j = 0;
            for (double u = _random.NextUniform(); j < ErrorClusters.Count - 1 && (u -= ErrorClusters.Of(chain)[j].Weight) > 0;)
            {
                j++;
            }

            MixtureComponent c = ErrorClusters.Of(chain)[j];
            int sign = _random.NextUniform() < 0.5 ? -1 : 1;
            double excess = Math.Sqrt(c.Variance) * _random.NextNormal();
            double miss = eta - (at.Rho * sign * (c.Level + (c.Slope * excess)));
            if (t is 0 or 9 or 10 || _random.Accepts(-miss * miss / (2 * (1 - (at.Rho * at.Rho)))))
            {
                return sign * Math.Exp((_h[t] + c.Mean + excess) / 2);
            }
        }
    }

    private double State(SvParameters at, int t) => model.Specification.State.StateOf(_h[t], at) - at.Mu;

    private double Shock(SvParameters at, int t) => (State(at, t + 1) - (at.Phi * State(at, t))) / at.Sigma;

    private IEnumerable<double> NormalScores(Chain chain)
    {
        SvParameters at = chain.Current.Parameters;
        double variance =
            Enumerable.Range(0, model.Components).Select(i => at.Component(i)).Sum(c => c.Sigma * c.Sigma / (1 - (c.Phi * c.Phi)));
        double[] others = chain.Errors is ErrorClusters clusters
            ?
            [
                NormalScore(Prior.Exponential(0.5, 0), Interval.Positive, clusters.Hyperparameter(1)),
                NormalScore(
                    Prior.Uniform(ErrorClusters.LeastVariance / clusters.Hyperparameter(3), 1), Interval.Real, clusters.Hyperparameter(2)),
                NormalScore(Prior.InverseGamma(3, 10), Interval.Positive, clusters.Hyperparameter(3)),
                Shock(at, 9),
            ]
            : [State(at, Days / 2) / Math.Sqrt(variance), .. model.Components == 1 ? [Shock(at, Days - 1)] : (double[])[]];
        return model.Parameters.Select(p => NormalScore(model.Priors[p], p.Domain, Math.Pow(at[p], p.PriorIsOnSquare ? 2 : 1)))
            .Concat(others);
    }
}
