using SvFast.Multivariate;

namespace SvFast.Tests.Multivariate;

public class CancellationTests
{
    // A factor fit's pilot runs read their chains straight after sweeping them, and chains that have not swept have no parameters.
    [Fact]
    public void A_sampler_cancelled_before_its_first_sweep_throws_and_so_is_never_read()
    {
        MultivariateModel model = SamplePanels.Named("factor") with { Factors = 1 };
        ReturnMatrix returns = SamplePanels.Simulated(model, 100);
        MultivariateStructure structure = model.StructureFor([.. returns.Names]);
        MultivariateData data = new PreparedMatrix(model, returns).Standardise();
        MultivariateSampler sampler = structure.CreateSamplers(data, structure.Plan(new() { Chains = 1 }, returns.Days), default)[0];
        sampler.Load(0, data.Rows);
        Assert.Throws<OperationCanceledException>(() => sampler.Sweep(1, new CancellationToken(canceled: true)));
    }
}
