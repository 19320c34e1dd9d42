using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>
/// One chain's law of log ε²: clusters N(m(j), v) with weights p ~ Dirichlet(M / K), which tends to the Dirichlet process as K grows.
/// The means are N(centre, s²), with smoothness v / (v + s²) uniform, v + s² inverse-gamma(3, 10), and M exponential with mean 2.
/// </summary>
/// <remarks>
/// The means are kept shifted so that ε has unit variance, and μ absorbs the shift. So μ's prior and the leverage term depend on every
/// cluster. Each update is a proposal that is reversible for the ordinary mixture of normals, and is accepted by Metropolis-Hastings on the
/// change in those two terms, <see cref="LogCorrection"/>.
/// </remarks>
internal sealed class ErrorClusters(Prior muPrior) : IErrorState
{
    public const int Count = 24;

    /// <summary>The prior of v is cut off below this, since narrower clusters would leave single precision.</summary>
    public const double LeastVariance = 0.01;

    private const double FirstVariance = 0.6, MeanMass = 2, VarianceShape = 3, VarianceScale = 10;

    // The random walk's step in the logarithms of M and s².
    private const double StepSize = 1;

    private Law _law = FirstLaw();
    private double _logCorrection;

    public static MixtureComponent[] First => [.. Enumerable.Range(0, Count).Select(FirstLaw().Component)];

    /// <summary>The names of what <see cref="Hyperparameter"/> gives.</summary>
    public static string[] HyperparameterNames { get; } = ["clusters", "mass", "smoothness", "variance"];

    /// <summary>The sum of the laws since the warm-up.</summary>
    public PooledMixture Pool { get; } = new();

    public MixtureComponent this[int index] => _law.Component(index);

    private int Occupied { get; set; }

    public static ErrorClusters Of(Chain chain) => (ErrorClusters)chain.Errors!;

    public double Hyperparameter(int index) => index switch
    {
        0 => Occupied,
        1 => _law.Mass,
        2 => _law.Variance / (_law.Variance + _law.BaseVariance),
        _ => _law.Variance + _law.BaseVariance,
    };

    /// <summary>Draws the law given the days' clusters and the path, and returns the new μ.</summary>
    public double Update(ReadOnlySpan<ClusterSums> sums, in SvParameters parameters, RandomStream random, bool pool)
    {
        _logCorrection = LogCorrection(_law, sums, parameters);
        Occupied = 0;
        foreach (ClusterSums cluster in sums)
        {
            Occupied += cluster.Count > 0 ? 1 : 0;
        }

        AcceptOrReject(WithNewWeights(sums, random), sums, parameters, random);
        AcceptOrReject(WithNewBase(sums, random), sums, parameters, random);
        AcceptOrReject(WithNewVariance(sums, random), sums, parameters, random);
        for (int j = 0; j < Count; j++)
        {
            Law law = _law;
            double precision = (sums[j].Count / _law.Variance) + (1 / _law.BaseVariance);
            double mean = ((sums[j].Sum / law.Variance) + (law.Centre / law.BaseVariance)) / precision;
            law.SetMean(j, mean + (random.NextNormal() / Math.Sqrt(precision)));
            AcceptOrReject(law, sums, parameters, random);
        }

        double shift = _law.LogVariance();
        _law.Centre -= shift;
        for (int j = 0; j < Count; j++)
        {
            _law.SetMean(j, _law.Means[j] - shift);
            if (pool)
            {
                Pool.Add(_law.Weights[j], _law.Means[j], _law.Variance);
            }
        }

        return parameters.Mu + shift;
    }

    /// <summary>The initial law: evenly spaced means over the range of log χ²(1), with weights that roughly follow its density.</summary>
    private static Law FirstLaw()
    {
        Law law = new() { Variance = FirstVariance, BaseVariance = 10, Mass = MeanMass, Centre = -3 };
        double total = 0;
        for (int j = 0; j < Count; j++)
        {
            double mean = 2 - (j < Count / 2 ? 1.2 * j : j - (Count / 2));
            law.SetMean(j, mean);
            law.Weights[j] = j < Count / 2 ? Math.Exp((mean - (1.5 * Math.Exp(mean))) / 2) : 1e-9;
            total += law.Weights[j];
        }

        for (int j = 0; j < Count; j++)
        {
            law.Weights[j] /= total;
        }

        return law;
    }

    private static double LogPriorOfVariances(double variance, double baseVariance) =>
        (-(VarianceShape + 2) * Math.Log(variance + baseVariance)) - (VarianceScale / (variance + baseVariance));

    /// <summary>The log posterior of log M, with the weights integrated out.</summary>
    private static double LogPosteriorOfMass(double mass, ReadOnlySpan<ClusterSums> sums)
    {
        double sum = Math.Log(mass) - (mass / MeanMass);
        double days = 0;
        foreach (ClusterSums cluster in sums)
        {
            sum += cluster.Count > 0
                ? SpecialFunctions.GammaLn(cluster.Count + (mass / Count)) - SpecialFunctions.GammaLn(mass / Count)
                : 0;
            days += cluster.Count;
        }

        return sum + SpecialFunctions.GammaLn(mass) - SpecialFunctions.GammaLn(mass + days);
    }

    private void AcceptOrReject(in Law candidate, ReadOnlySpan<ClusterSums> sums, in SvParameters parameters, RandomStream random)
    {
        double logCorrection = LogCorrection(candidate, sums, parameters);
        if (random.Accepts(logCorrection - _logCorrection))
        {
            _law = candidate;
            _logCorrection = logCorrection;
        }
    }

    /// <summary>The log of μ's prior times the likelihood of the state's shocks, once the law is shifted to unit variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogCorrection(in Law law, ReadOnlySpan<ClusterSums> sums, in SvParameters parameters)
    {
        double shift = law.LogVariance();
        double products = 0;
        double squares = 0;
        for (int j = 0; j < Count; j++)
        {
            (double product, double square) = sums[j].LeverageSums(law.Means[j]);
            products += law.Sizes[j] * product;
            squares += law.Sizes[j] * law.Sizes[j] * square;
        }

        double mu = parameters.Mu + shift;
        Interval support = muPrior.Support(Interval.Real)!.Value;
        double leverage = parameters.Rho * parameters.Sigma * Math.Exp((law.Variance / 8) - (shift / 2));
        double noise = parameters.ResidualDeviation;
        return support.Contains(mu)
            ? muPrior.LogKernel(mu, support).Value + (leverage * (products - (leverage * squares / 2)) / (noise * noise))
            : double.NegativeInfinity;
    }

    private Law WithNewWeights(ReadOnlySpan<ClusterSums> sums, RandomStream random)
    {
        Law law = _law;
        double mass = _law.Mass * Math.Exp(StepSize * random.NextNormal());
        double total = 0;
        law.Mass = random.Accepts(LogPosteriorOfMass(mass, sums) - LogPosteriorOfMass(law.Mass, sums)) ? mass : law.Mass;
        for (int j = 0; j < Count; j++)
        {
            law.Weights[j] = Math.Exp(random.NextLogGamma(sums[j].Count + (law.Mass / Count)));
            total += law.Weights[j];
        }

        for (int j = 0; j < Count; j++)
        {
            law.Weights[j] /= total;
        }

        return law;
    }

    /// <summary>Moves s² given the occupied clusters alone, then draws the centre and the empty clusters afresh.</summary>
    private Law WithNewBase(ReadOnlySpan<ClusterSums> sums, RandomStream random)
    {
        Law law = _law;
        ClusterSums means = default;
        for (int j = 0; j < Count; j++)
        {
            if (sums[j].Count > 0)
            {
                means.Add(law.Means[j], 0);
            }
        }

        double middle = means.Sum / means.Count;
        double scatter = means.SquaresAbout(middle);
        double baseVariance = law.BaseVariance * Math.Exp(StepSize * random.NextNormal());
        double logRatio = LogPriorOfVariances(law.Variance, baseVariance) - LogPriorOfVariances(law.Variance, law.BaseVariance)
            + ((3 - means.Count) / 2 * Math.Log(baseVariance / law.BaseVariance))
            + (scatter / 2 * ((1 / law.BaseVariance) - (1 / baseVariance)));
        law.BaseVariance = random.Accepts(logRatio) ? baseVariance : law.BaseVariance;
        law.Centre = middle + (Math.Sqrt(law.BaseVariance / means.Count) * random.NextNormal());
        for (int j = 0; j < Count; j++)
        {
            law.SetMean(j, sums[j].Count > 0 ? law.Means[j] : law.Centre + (Math.Sqrt(law.BaseVariance) * random.NextNormal()));
        }

        return law;
    }

    /// <summary>Proposes v from its conditional law under the prior 1/v, and corrects for the true prior.</summary>
    private Law WithNewVariance(ReadOnlySpan<ClusterSums> sums, RandomStream random)
    {
        Law law = _law;
        double days = 0;
        double squares = 0;
        for (int j = 0; j < Count; j++)
        {
            days += sums[j].Count;
            squares += sums[j].SquaresAbout(law.Means[j]);
        }

        double variance = squares / 2 * Math.Exp(-random.NextLogGamma(Math.Max(days, 1) / 2));
        double logRatio = LogPriorOfVariances(variance, law.BaseVariance) - LogPriorOfVariances(law.Variance, law.BaseVariance)
            + Math.Log(variance / law.Variance);
        law.Variance = random.Accepts(logRatio) && variance > LeastVariance ? variance : law.Variance;
        return law;
    }

    private struct Law
    {
        /// <summary>Each cluster's p(j), m(j) and exp(m(j) / 2).</summary>
        public PerCluster Weights, Means, Sizes;

        /// <summary>v, the centre and variance s² of the base measure, and the concentration M.</summary>
        public double Variance, Centre, BaseVariance, Mass;

        public void SetMean(int index, double mean)
        {
            Means[index] = mean;
            Sizes[index] = Math.Exp(mean / 2);
        }

        public readonly MixtureComponent Component(int index) =>
            MixtureComponent.WithLeastSquaresLine(Weights[index], Means[index], Variance);

        /// <summary>log E ε².</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly double LogVariance()
        {
            double sum = 0;
            for (int j = 0; j < Count; j++)
            {
                sum += Weights[j] * Sizes[j] * Sizes[j];
            }

            return Math.Log(sum) + (Variance / 2);
        }
    }

    [InlineArray(Count)]
    private struct PerCluster
    {
        private double _first;
    }
}
