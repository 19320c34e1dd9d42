using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>A call of each pass of the guided sampler, for a full batch of proposals at the index's parameters.</summary>
internal sealed class PassCalls
{
    public const int Proposals = GuidedSampler.GroupSize;

    private readonly PathProposals _paths;
    private readonly double[] _results = new double[Proposals];

    public PassCalls(string name, int days, Func<GuidedSeries, PathProposals> create)
    {
        SvModel model = Workload.Named(name);
        SvParameters parameters = Workload.ParametersOf(model);
        _paths = create(new GuidedSeries(model.Specification, model.Prepare(model.Simulate(parameters, days).Returns)));
        for (int i = 0; i < Proposals; i++)
        {
            _paths.Set(i, parameters);
            _paths.Seed(i, new RandomStream(seed: 1, i));
        }

        for (int round = 0; round < 5; round++)
        {
            _paths.Backward(_results.AsSpan(0, 1), Differences.Quadratic);
            _paths.MoveAnchors(0);
        }

        Backward();
    }

    public void Backward() => _paths.Backward(_results, Differences.Quartic);

    /// <summary>It includes making the normals.</summary>
    public void Forward() => _paths.Forward(_results, keepPaths: false);
}
