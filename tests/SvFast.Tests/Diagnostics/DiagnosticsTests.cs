using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Tests.Diagnostics;

public class DiagnosticsTests
{
    // From posterior 1.4.0, by posterior-reference.R. The cases: independent, odd length, antithetic, one chain, shifted chains,
    // stretched chains, ties, slow enough for the Fourier path, and short.
    [Theory]
    [InlineData(4, 1000, 0, 0, 0, 9, 3973.458379, 3841.357834, 0.9996422106)]
    [InlineData(4, 1001, 0.9, 0, 0, 9, 204.8053453, 501.582531, 1.011409991)]
    [InlineData(8, 500, -0.6, 0, 0, 9, 14408.23997, 3462.142903, 1.002098885)]
    [InlineData(1, 2000, 0.7, 0, 0, 9, 357.003269, 763.8313093, 1.006133302)]
    [InlineData(4, 400, 0.5, 0.2, 0, 9, 12.55365694, 73.48014435, 1.253031305)]
    [InlineData(4, 400, 0.5, 0, 0.8, 9, 586.5836365, 150.9994657, 1.147193949)]
    [InlineData(3, 600, 0.6, 0, 0, 1, 462.1652253, 930.9488853, 1.005236597)]
    [InlineData(2, 6000, 0.999, 0, 0, 9, 9.224041689, 28.63735886, 1.175776116)]
    [InlineData(4, 20, 0.3, 0, 0, 9, 53.39572979, 65.71119524, 1.057754897)]
    public void Ess_and_r_hat_match_the_posterior_package(
        int chains, int length, double phi, double shift, double stretch, int digits, double bulk, double tail, double rHat)
    {
        double[] values = new double[chains * length];
        long state = 12345;
        double x = 0;
        for (int i = 0; i < values.Length; i++)
        {
            int chain = i / length;
            state = state * 16807 % 2147483647;
            x = (i % length == 0 ? 0 : phi * x) + (state / 2147483647.0) - 0.5;
            values[i] = Math.Floor(((x * (1 + (stretch * chain))) + (shift * chain)) * Math.Pow(10, digits));
        }

        var summary = ParameterSummary.Of("x", new(values, chains), [], thin: 3);
        Assert.Equal(bulk, summary.Ess!.Value, 1e-6 * bulk);
        Assert.Equal(tail, summary.TailEss!.Value, 1e-6 * tail);
        Assert.Equal(rHat, summary.RHat!.Value, 1e-8);
        Assert.Equal(3 * values.Length / bulk, summary.Inefficiency!.Value, 1e-2);
    }

    [Fact]
    public void The_standard_error_and_geweke_score_are_calibrated_on_autoregressive_chains()
    {
        const int Replications = 300, Chains = 4, Length = 2000;
        const double Phi = 0.8;
        ParameterSummary[] runs =
            [.. Enumerable.Range(0, Replications).Select(seed => Summarise(Autoregressive(seed, Chains, Length, Phi)))];

        double trueError = Math.Sqrt((1 + Phi) / (1 - Phi) / (Chains * Length));
        Assert.InRange(runs.Average(run => run.Mcse!.Value) / trueError, 0.95, 1.03);
        Assert.Equal(1, runs.Average(run => Math.Pow(run.GewekeZ!.Value, 2)), 4 * Math.Sqrt(2.0 / Replications));
    }

    [Fact]
    public void Geweke_catches_a_start_that_has_not_settled()
    {
        ChainMatrix draws = Autoregressive(1, 4, 2000, 0.5);
        for (int i = 0; i < draws.Values.Length; i++)
        {
            draws.Values[i] += i % 2000 < 200 ? 0.5 : 0;
        }

        Assert.True(Summarise(draws).GewekeZ > 4);
    }

    [Fact]
    public void Weights_tilt_a_normal_sample_to_the_shifted_normal()
    {
        const double Shift = 0.7;
        ChainMatrix draws = Autoregressive(2, 4, 50_000, 0);
        double[] weights = ImportanceWeights.Normalise(Array.ConvertAll(draws.Values, x => (Shift * x) + 1000));
        var summary = ParameterSummary.Of("x", draws, weights, thin: 1);

        double error = Math.Sqrt(Math.Exp(Shift * Shift) * (1 + (Shift * Shift)) / draws.Values.Length);
        Assert.Equal(Shift, summary.Mean, 4 * error);
        Assert.Equal(error, summary.Mcse!.Value, 0.15 * error);
        Assert.Equal(1, summary.StandardDeviation, 0.015);
        Assert.Equal(Shift + 1.96, summary.Q975, 0.06);
        Assert.Equal(Math.Exp(-Shift * Shift), summary.Ess!.Value / draws.Values.Length, 0.03);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 500)]
    public void A_constant_has_itself_as_its_summary_and_no_diagnostics(int chains, int length)
    {
        ParameterSummary summary = Summarise(new([.. Enumerable.Repeat(0.1, chains * length)], chains));
        Assert.Equal([0.1, 0, 0.1, 0.1, 0.1], [summary.Mean, summary.StandardDeviation, summary.Q025, summary.Median, summary.Q975]);
        Assert.All([summary.Ess, summary.TailEss, summary.RHat, summary.Mcse, summary.GewekeZ, summary.Inefficiency], Assert.Null);
    }

    private static ParameterSummary Summarise(ChainMatrix draws) => ParameterSummary.Of("x", draws, [], thin: 1);

    private static ChainMatrix Autoregressive(int seed, int chains, int length, double phi)
    {
        RandomStream random = new(seed, 0);
        double[] values = new double[chains * length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = i % length == 0 ? random.NextNormal() : (phi * values[i - 1]) + (Math.Sqrt(1 - (phi * phi)) * random.NextNormal());
        }

        return new(values, chains);
    }
}
