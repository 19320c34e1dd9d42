using SvFast.Calibration;

namespace SvFast.Tests.Fitting;

/// <summary>A small run of tools/SvFast.Calibration.</summary>
public class CalibrationTests
{
    private const int Count = 192, Days = 150;

    [Fact]
    public void The_ranks_are_uniform()
    {
        Slow.Skip();
        string[] models = ["sv", "asv", "asv-t", "svml"];
        Assert.True(RankTest.AllPass([.. models.SelectMany(model => Replications.Run(model, Count, Days))]));
    }

    [Fact]
    public void A_planted_bias_in_rho_is_caught() => Assert.False(RankTest.AllPass(Replications.Run("asv", Count, Days, rhoBias: 0.12)));
}
