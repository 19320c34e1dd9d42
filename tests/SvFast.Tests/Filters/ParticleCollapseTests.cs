using static SvFast.Testing.SampleReturns;

namespace SvFast.Tests.Filters;

public class ParticleCollapseTests
{
    private static readonly SvParameters At = new(mu: -0.8, phi: 0.93, sigma: 0.4, rho: -0.67);
    private static readonly FilterOptions Particles = new() { Kind = FilterKind.Particle };
    private static readonly double[] History = Simulated(60, at: At);

    // After 240 the grid too has dropped the tail that matters, so the two agree only roughly.
    [Theory]
    [InlineData("asv", 30, 1.15)]
    [InlineData("asv", -30, 1.15)]
    [InlineData("asv", 240, 2)]
    [InlineData("superposition", 30, 1.15)]
    [InlineData("superposition", -30, 1.15)]
    [InlineData("superposition", 240, 2)]
    public void The_particles_follow_the_grid_through_a_huge_return(string name, double jump, double factor)
    {
        // Two components with the same φ sum to asv's one.
        SvParameters split = (At with { Sigma = 0.8 * At.Sigma, Rho = 0.9 / 0.8 * At.Rho })
            .With("phi_2", At.Phi - 1e-4).With("sigma_2", 0.6 * At.Sigma).With("rho_2", 0.1 / 0.6 * At.Rho);
        AssertFollows(
            SvModel.Asv.CreateFilter(At, History), Named(name).CreateFilter(name == "asv" ? At : split, History, Particles), jump, factor);
    }

    [Theory]
    [InlineData(30, 1.15)]
    [InlineData(240, 2)]
    public void They_do_so_on_the_index(double jump, double factor)
    {
        double[] history = TestFiles.MarketReturns("series/sp500-2015-2018.csv")[^100..];
        AssertFollows(SvModel.Asv.CreateFilter(At, history), SvModel.Asv.CreateFilter(At, history, Particles), jump, factor);
    }

    [Fact]
    public void A_fast_component_takes_its_share_of_a_jump_and_gives_it_back()
    {
        // The fast component has nearly all of the variance, and h has forgotten a jump in it a few days later.
        SvParameters at = new SvParameters(mu: 0, phi: 0.99, sigma: 0.005).With("phi_2", 0.1).With("sigma_2", 0.5);
        VolatilityFilter filter = Named("superposition").CreateFilter(at, History);
        double before = filter.Volatility;
        Array.ForEach([100, double.NaN, double.NaN, double.NaN], y => filter.Update(y));
        Assert.Equal(1, filter.Volatility / before, 0.1);
    }

    [Fact]
    public void The_effective_number_of_particles_shows_a_collapse()
    {
        VolatilityFilter filter = SvModel.Asv.CreateFilter(At, History, Particles);
        filter.Update(0.5);
        Assert.InRange(filter.EffectiveParticles!.Value, 5000, 10_000);
        filter.Update(30);
        Assert.InRange(filter.EffectiveParticles!.Value, 1, 16);
        Assert.Equal(filter.EffectiveParticles, filter.Clone().EffectiveParticles);
        filter.Update(double.NaN);
        Assert.InRange(filter.EffectiveParticles!.Value, 5000, 10_000);
        filter.Update(1e30);
        Assert.Equal(1, filter.EffectiveParticles);
        Assert.Null(SvModel.Asv.CreateFilter(At).EffectiveParticles);
    }

    [Theory]
    [InlineData("asv", 16)]
    [InlineData("asv", 1000)]
    [InlineData("asv-t", 1000)]
    [InlineData("asv-boxcox", 1000)]
    [InlineData("superposition", 48)]
    [InlineData("superposition", 1000)]
    public void Absurd_returns_allocate_nothing_and_leave_finite_risk(string name, int particles)
    {
        SvModel model = Named(name);
        VolatilityFilter filter = model.CreateFilter(TypicalOf(model), options: Particles with { Particles = particles });
        double[] ticks = [30, 1, -240, 1e-30, 1e6, 1, -1e30, 1];
        double sum = 0;
        int day = 0;
        void Tick() =>
            sum += filter.Update(ticks[day++]).LogLikelihood + filter.GetRisk(0.01).ValueAtRisk + filter.EffectiveParticles!.Value;
        Assert.Equal(0, Allocations.During(Tick, ticks.Length));
        Assert.True(double.IsFinite(sum));
    }

    private static void AssertFollows(VolatilityFilter grid, VolatilityFilter particles, double jump, double factor)
    {
        foreach (double y in (double[])[jump, .. History[..10]])
        {
            grid.Update(y);
            particles.Update(y);
            Assert.InRange(particles.GetRisk(0.01).ValueAtRisk / grid.GetRisk(0.01).ValueAtRisk, 1 / factor, factor);
        }
    }
}
