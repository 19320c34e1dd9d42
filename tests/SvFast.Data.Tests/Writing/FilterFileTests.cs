namespace SvFast.Data.Tests.Writing;

public class FilterFileTests
{
    [Theory]
    [InlineData(FilterKind.Grid, 0)]
    [InlineData(FilterKind.Grid, 5)]
    [InlineData(FilterKind.Particle, 2)]
    public void A_filter_saved_and_loaded_before_every_tick_matches_an_unbroken_one_to_the_bit(FilterKind kind, int draws)
    {
        SvFit fit = (SvModel.Asv with { Demean = true }).Fit(SampleReturns.Simulated(200), new() { Draws = 20 });
        VolatilityFilter unbroken = fit.CreateFilter(new() { Kind = kind, Particles = 100, ParameterDraws = draws });
        VolatilityFilter broken = unbroken.Clone();
        foreach (double y in SampleReturns.Simulated(30, seed: 2).With(5, double.NaN).With(10, -80).With(11, 0))
        {
            using MemoryStream stream = new();
            FilterFile.Write(broken, stream);
            stream.Position = 0;
            broken = FilterFile.Read(stream);
            Assert.Equal(unbroken.Update(y), broken.Update(y));
            Assert.Equal(
                (unbroken.GetRisk(0.01), unbroken.Count, unbroken.LogLikelihood, unbroken.EffectiveDraws),
                (broken.GetRisk(0.01), broken.Count, broken.LogLikelihood, broken.EffectiveDraws));
        }
    }

    [Fact]
    public void The_frozen_sample_of_version_1_goes_on_as_it_did_when_it_was_saved()
    {
        VolatilityFilter filter = FilterFile.Load(TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/filter-v1.json"));
        Assert.Equal((3, true), (filter.Count, filter.Model.Demean));
        Assert.InRange(filter.EffectiveDraws, 2, 3);
        filter.Update(-2);
        Assert.Equal(3.8894321, filter.GetRisk(0.01).ValueAtRisk, 1e-4);
    }

    [Fact]
    public void A_fit_is_not_mistaken_for_a_state() => Assert.Contains(
        "is not a saved filter state",
        Assert.Throws<DataFileException>(
            () => FilterFile.Load(TestFiles.InRepository("tests/SvFast.Data.Tests/Samples/saved/fit-v1.json"))).Message);
}
