using System.Text.Json.Nodes;
using SvFast.Data;

namespace SvFast.Cli.Tests;

public class ExtremeReturnCommandTests : CliTest
{
    [Fact]
    public void A_stream_warns_when_its_particles_collapse()
    {
        string[] args = ["stream", "--at", At, "--filter", "particle"];
        Assert.Equal("", Feed("1\n-2\n", args).Succeeded().Error);
        Outcome outcome = Feed("1\n30\n1\n", args).Succeeded();
        Assert.Contains("effective particles", outcome.Error);
        Assert.InRange((double)JsonNode.Parse(outcome.Output.Split('\n')[1])!["effectiveParticles"]!, 1, 16);
    }

    [Theory]
    [InlineData(20, true)]
    [InlineData(-20, true)]
    [InlineData(-2, false)]
    public void A_stream_warns_when_the_leverage_of_an_extreme_return_decides_the_risk(double jump, bool warns)
    {
        double[] returns = SampleReturns.Simulated(400, at: new(mu: -1.5, phi: 0.93, sigma: 0.35, rho: -0.7));
        FitFile.Save(SvModel.FromName("asv-dp").Fit(returns, new() { Chains = 2, Warmup = 200, Draws = 50 }), Folder["fit.json"]);
        string calm = string.Concat(Enumerable.Repeat("0.2\n-0.2\n", 5));
        string[] lines = Feed($"{calm}{jump}\n", "stream", "--fit", Folder["fit.json"]).Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal(warns ? [lines[^1]] : [], lines.Where(line => line.Contains("its leverage moves", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_approximate_likelihood_is_called_so()
    {
        string[] args = ["--model", "superposition", "--at", At + ",phi_2=0.5,sigma_2=0.3,rho_2=0", "--particles", "500"];
        double[] returns = SampleReturns.Simulated(60);
        Assert.False((bool)Json(["loglik", WriteReturns(returns), .. args])["approximate"]!);
        Outcome outcome = Run(["loglik", WriteReturns(returns.With(40, -200)), .. args]).Succeeded();
        Assert.Contains("approximate", outcome.Output);
        Assert.Contains("approximate", outcome.Error);
    }
}
