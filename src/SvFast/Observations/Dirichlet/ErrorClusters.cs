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
/// The means are kept shifted so that ε has unit variance, and μ takes up the shift. That ties every cluster to μ's prior and to the
/// leverage. Each move is therefore reversible for the ordinary mixture of normals, and is then accepted by the change in those two.
/// </remarks>
internal sealed class ErrorClusters(Prior muPrior) : IErrorState
{
    public const int Count = 24;

    /// <summary>The prior of v is cut off below this, since narrower clusters would leave single precision.</summary>
    public const double LeastVariance = 0.01;

    private const double FirstVariance = 0.6, MeanMass = 2, VarianceShape = 3, VarianceScale = 10;

    // The walk's step in the logarithms of M and s².
    private const double Stride = 1;

    private Law _law = FirstLaw();
    private double _logTie;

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
        2 => _law.Variance / (_law.Variance + _law.Spread),
        _ => _law.Variance + _law.Spread,
    };

    /// <summary>Draws the law given the days' clusters and the path, and returns the new μ.</summary>
    public double Update(ReadOnlySpan<ClusterSums> sums, in SvParameters parameters, RandomStream random, bool pool)
    {
        _logTie = LogTie(_law, sums, parameters);
        Occupied = 0;
        foreach (ClusterSums cluster in sums)
        {
            Occupied += cluster.Count > 0 ? 1 : 0;
        }

        Consider(WithNewWeights(sums, random), sums, parameters, random);
        Consider(WithNewBase(sums, random), sums, parameters, random);
        Consider(WithNewVariance(sums, random), sums, parameters, random);
        for (int j = 0; j < Count; j++)
        {
            Law law = _law;
            double precision = (sums[j].Count / _law.Variance) + (1 / _law.Spread);
            law.SetMean(
                j, (((sums[j].Sum / law.Variance) + (law.Centre / law.Spread)) / precision) + (random.NextNormal() / Math.Sqrt(precision)));
            Consider(law, sums, parameters, random);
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

    /// <summary>Even steps along log χ²'s range, with its density as weights.</summary>
    private static Law FirstLaw()
    {
        Law law = new() { Variance = FirstVariance, Spread = 10, Mass = MeanMass, Centre = -3 };
        double total = 0;
        for (int j = 0; j < Count; j++)
        {
            double mean = 2 - (j < Count / 2 ? 1.2 * j : j - (Count / 2));
            law.SetMean(j, mean);
            total += law.Weights[j] = j < Count / 2 ? Math.Exp((mean - (1.5 * Math.Exp(mean))) / 2) : 1e-9;
        }

        for (int j = 0; j < Count; j++)
        {
            law.Weights[j] /= total;
        }

        return law;
    }

    private static double LogPriorOfVariances(double variance, double spread) =>
        (-(VarianceShape + 2) * Math.Log(variance + spread)) - (VarianceScale / (variance + spread));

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

    private void Consider(in Law candidate, ReadOnlySpan<ClusterSums> sums, in SvParameters parameters, RandomStream random)
    {
        double logTie = LogTie(candidate, sums, parameters);
        if (random.Accepts(logTie - _logTie))
        {
            _law = candidate;
            _logTie = logTie;
        }
    }

    /// <summary>The log of μ's prior times the likelihood of the state's shocks, once the law is shifted to unit variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogTie(in Law law, ReadOnlySpan<ClusterSums> sums, in SvParameters parameters)
    {
        double shift = law.LogVariance();
        double products = 0;
        double squares = 0;
        for (int j = 0; j < Count; j++)
        {
            (double product, double square) = sums[j].AlongLine(law.Means[j]);
            products = products + (law.Sizes[j] * product);
            squares = squares + (law.Sizes[j] * law.Sizes[j] * square);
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
        double mass = _law.Mass * Math.Exp(Stride * random.NextNormal());
        double total = 0;
        law.Mass = random.Accepts(LogPosteriorOfMass(mass, sums) - LogPosteriorOfMass(law.Mass, sums)) ? mass : law.Mass;
        for (int j = 0; j < Count; j++)
        {
            total += law.Weights[j] = Math.Exp(random.NextLogGamma(sums[j].Count + (law.Mass / Count)));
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
        double spread = law.Spread * Math.Exp(Stride * random.NextNormal());
        double logRatio = LogPriorOfVariances(law.Variance, spread) - LogPriorOfVariances(law.Variance, law.Spread)
            + ((3 - means.Count) / 2 * Math.Log(spread / law.Spread)) + (scatter / 2 * ((1 / law.Spread) - (1 / spread)));
        law.Spread = random.Accepts(logRatio) ? spread : law.Spread;
        law.Centre = middle + (Math.Sqrt(law.Spread / means.Count) * random.NextNormal());
        for (int j = 0; j < Count; j++)
        {
            law.SetMean(j, sums[j].Count > 0 ? law.Means[j] : law.Centre + (Math.Sqrt(law.Spread) * random.NextNormal()));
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
            days = days + sums[j].Count;
            squares = squares + sums[j].SquaresAbout(law.Means[j]);
        }

        double variance = squares / 2 * Math.Exp(-random.NextLogGamma(Math.Max(days, 1) / 2));
        double logRatio =
            LogPriorOfVariances(variance, law.Spread) - LogPriorOfVariances(law.Variance, law.Spread) + Math.Log(variance / law.Variance);
        law.Variance = random.Accepts(logRatio) && variance > LeastVariance ? variance : law.Variance;
        return law;
    }

    private struct Law
    {
        /// <summary>Sizes are exp(mean / 2).</summary>
        public PerCluster Weights, Means, Sizes;

        public double Variance, Centre, Spread, Mass;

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
