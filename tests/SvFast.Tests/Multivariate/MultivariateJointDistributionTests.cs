using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using SvFast.Fitting;
using SvFast.Multivariate;
using SvFast.Multivariate.Factor;
using SvFast.Parameters;
using SvFast.Simd;
using static SvFast.Tests.Samplers.JointDistribution;

namespace SvFast.Tests.Multivariate;

/// <summary>Geweke's test of the multivariate samplers. The returns are drawn here from each model's definition.</summary>
public class MultivariateJointDistributionTests
{
    private const int Days = 20;

    private static readonly Priors Priors = Priors.Omori with
    {
        Mu = Prior.Normal(-0.3, 0.6),
        Phi = Prior.Beta(12, 3),
        SigmaSquared = Prior.Gamma(3, 12),
        Rho = Prior.Beta(3, 3),
        Nu = Prior.Gamma(4, 0.5),
        Beta = Prior.Normal(0.3, 0.4),
    };

    private readonly RandomStream _random = new(3, 0);

    [Theory]
    [InlineData("factor-t", Sampler.Mixture, 2500, 2)]
    [InlineData("factor-su", Sampler.Mixture, 2500, 2)]
    [InlineData("masv", Sampler.Block, 4000, 1)]
    [InlineData("masv", Sampler.SingleMove, 7000, 8)]
    [InlineData("common-svm", Sampler.Block, 3000, 2)]
    public void The_sampler_keeps_the_joint_distribution(string name, Sampler algorithm, int rounds, int sweeps)
    {
        Slow.Skip();
        MultivariateModel model = SamplePanels.Named(name) with { Priors = Priors };
        MultivariateStructure structure = model.StructureFor(SamplePanels.Names);
        RunPlan plan = structure.Plan(new() { Sampler = algorithm, Chains = Chains, Warmup = Warmup, Threads = 1 }, Days);

        // masv holds draws of its missing cells. New returns make them stale, and it can redraw only one a day exactly.
        MultivariateData data = new(SamplePanels.Simulated(model, Days).Values.ToArray().With(11, 1), [1, 1, 1]);
        List<List<double[]>> scores = [];
        foreach (MultivariateSampler sampler in structure.CreateSamplers(data, plan, default))
        {
            List<double[]>[] lanes = [.. Enumerable.Range(0, sampler.Chains).Select(_ => new List<double[]>())];
            for (int round = -Warmup; round < rounds; round++)
            {
                foreach ((int lane, List<double[]> own) in lanes.Index())
                {
                    State? state = round == -Warmup ? null : new(structure, sampler, lane);
                    IEnumerable<double> returns = state is null ? data.Rows : DrawReturns(state, sampler);
                    sampler.Load(lane, [.. returns.Zip(data.Rows, (y, first) => double.IsNaN(first) ? first : y)]);
                    own.AddRange(round < 0 ? [] : [[.. NormalScores(state!)]]);
                }

                sampler.Sweep(sweeps, default);
            }

            scores.AddRange(lanes);
        }

        Assert.All(scores[0][0].Index(), score =>
        {
            double[] z = [.. scores.SelectMany(chain => chain).Select(row => row[score.Index])];
            Assert.InRange(Math.Max(Discrepancy(z), Discrepancy(Array.ConvertAll(z, value => (value * value) - 1))), 0, Limit);
        });
    }

    private static IEnumerable<double> NormalScores(State at)
    {
        foreach ((string name, double value) in at.Structure.Names.Zip(at.Values).Where(one => one.First[0] != 'l'))
        {
            Parameter like = Parameter.Named(name.Split('[')[0] is var kind && kind is "corr" or "volcorr" or "cross" ? "rho" : kind);
            yield return NormalScore(Priors[like], like.Domain, Math.Pow(value, like.PriorIsOnSquare ? 2 : 1));
        }

        // Three normal loadings point anywhere on the sphere, and their squares sum to exp μ times a chi-square.
        for (int j = 1; j <= at.Structure.Model.Factors; j++)
        {
            double squares = SamplePanels.Names.Sum(series => Math.Pow(at[$"loading[{series},factor{j}]"], 2));
            yield return Normal.InvCDF(0, 1, (1 + (at[$"loading[A,factor{j}]"] / Math.Sqrt(squares))) / 2);
            yield return Normal.InvCDF(0, 1, Enumerable.Range(-8, 17).Sum(
                k => Normal.PDF(0, 2, k) * ChiSquared.CDF(3, squares * Math.Exp(-Priors.Mu.First - (Priors.Mu.Second * k / 2)))));
        }

        double phi = at.Values[at.Structure.Phi];
        double sigma = at.Values[at.Structure.Sigma];
        yield return at.States[0][0] * Math.Sqrt(1 - (phi * phi)) / sigma;
        yield return at.Shock(3, at.Structure.States - 1);
        yield return at.Shock(Days - 1, 0);
    }

    private IEnumerable<double> DrawReturns(State at, MultivariateSampler sampler) => at.Structure.Model.Name switch
    {
        "masv" => DrawFull(at),
        "common-svm" => at.States[..Days].SelectMany(x => SamplePanels.Names.Select(
            name => Math.Exp((at[$"mu[{name}]"] + x[0]) / 2) * (at[$"beta[{name}]"] + _random.NextNormal()))),
        "factor-su" => DrawFactor(at, (FactorSampler)sampler, keepsFactors: true),
        _ => DrawFactor(at, (FactorSampler)sampler, keepsFactors: false),
    };

    /// <summary>Factors whose errors are not normal are part of the chain's state, and so are kept.</summary>
    private IEnumerable<double> DrawFactor(State at, FactorSampler sampler, bool keepsFactors) => Enumerable.Range(0, Days).SelectMany(t =>
    {
        double Draw(string name, int k, double beta) => Math.Exp(at.States[t][k] / 2)
            * (beta + (at[$"rho[{name}]"] * at.Shock(t, k)) + (Math.Sqrt(1 - Math.Pow(at[$"rho[{name}]"], 2)) * _random.NextNormal()));
        double first = keepsFactors ? sampler.FactorOn(t, 0) : Draw("factor1", 3, at["beta[factor1]"]);
        double second = keepsFactors ? sampler.FactorOn(t, 1) : Draw("factor2", 4, at["beta[factor2]"]);
        return SamplePanels.Names.Select((name, i) => (at[$"loading[{name},factor1]"] * first) + (at[$"loading[{name},factor2]"] * second)
            + (Math.Exp(at[$"mu[{name}]"] / 2) * Draw(name, i, 0) / sampler.InverseScales[t]));
    });

    private IEnumerable<double> DrawFull(State at)
    {
        string[] names = SamplePanels.Names;
        Matrix<double> Symmetric(string kind) =>
            Matrix<double>.Build.Dense(3, 3, (i, j) => i == j ? 1 : at[$"{kind}[{names[Math.Min(i, j)]},{names[Math.Max(i, j)]}]"]);
        var cross = Matrix<double>.Build.Dense(3, 3, (i, j) => i == j ? at[$"rho[{names[i]}]"] : at[$"cross[{names[i]},{names[j]}]"]);
        Matrix<double> slope = cross * Symmetric("volcorr").Inverse();
        Matrix<double> root = (Symmetric("corr") - (slope * cross.Transpose())).Cholesky().Factor;
        return Enumerable.Range(0, Days).SelectMany(t =>
            ((slope * Vector<double>.Build.Dense(3, k => at.Shock(t, k)))
                + (root * Vector<double>.Build.Dense(3, _ => _random.NextNormal())))
            .Select((shock, i) => shock * Math.Exp((at.Values[at.Structure.Mu + i] + at.States[t][i]) / 2)));
    }

    private sealed class State
    {
        public State(MultivariateStructure structure, MultivariateSampler sampler, int lane)
        {
            Structure = structure;
            Values = new double[structure.Names.Length];
            States = [.. Enumerable.Range(0, Days + 1).Select(_ => new double[structure.States])];
            sampler.CopyValues(lane, Values);
            foreach ((int day, double[] states) in States.Index())
            {
                sampler.CopyStates(lane, day, states);
            }
        }

        public MultivariateStructure Structure { get; }

        public double[] Values { get; }

        public double[][] States { get; }

        public double this[string name] => Values[Array.IndexOf(Structure.Names, name)];

        public double Shock(int day, int k) =>
            (States[day + 1][k] - (Values[Structure.Phi + k] * States[day][k])) / Values[Structure.Sigma + k];
    }
}
