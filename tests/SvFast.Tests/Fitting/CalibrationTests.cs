using SvFast.Calibration;

namespace SvFast.Tests.Fitting;

/// <summary>A small run of tools/SvFast.Calibration.</summary>
public class CalibrationTests
{
    private const int Count = 192, Days = 150;

    [Theory]
    [InlineData(Sampler.Mixture, "sv asv asv-t svml")]
    [InlineData(Sampler.Guided, "sv asv asv-t asv-g svml asv-su asv-su+m")]
    public void The_ranks_are_uniform(Sampler sampler, string models)
    {
        Slow.Skip();
        Assert.True(RankTest.AllPass([.. models.Split().SelectMany(model => Replications.Run(model, sampler, Count, Days))]));
    }

    [Fact]
    public void A_planted_bias_in_rho_is_caught() =>
        Assert.False(RankTest.AllPass(Replications.Run("asv", Sampler.Guided, Count, Days, new() { RhoBias = 0.12 })));

    [Fact]
    public void A_dropped_Jacobian_is_caught() =>
        Assert.False(RankTest.AllPass(Replications.Run("asv", Sampler.Guided, Count, Days, new() { DropsJacobian = true })));
}
