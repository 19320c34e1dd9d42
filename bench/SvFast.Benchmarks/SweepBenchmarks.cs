using BenchmarkDotNet.Attributes;
using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>One whole sweep of each sampler, after its warm-up.</summary>
public class SweepBenchmarks : LaneBenchmarks
{
    private const int Warmup = 90;

    private ChainBlock _block = null!;

    [GlobalSetup(Target = nameof(MixtureSweep))]
    public void SetupMixture() => Setup(Sampler.Mixture);

    [GlobalSetup(Target = nameof(BlockSweep))]
    public void SetupBlock() => Setup(Sampler.Block);

    [GlobalSetup(Target = nameof(SingleMoveSweep))]
    public void SetupSingleMove() => Setup(Sampler.SingleMove);

    [Benchmark]
    public void MixtureSweep() => _block.Sweep();

    [Benchmark]
    public void BlockSweep() => _block.Sweep();

    [Benchmark(Baseline = true)]
    public void SingleMoveSweep() => _block.Sweep();

    private void Setup(Sampler sampler)
    {
        double[] returns = Workload.Returns(Days);
        SamplerSettings settings = new(SvModel.Asv.Specification, Days, sampler, Mixtures.Refitted10);
        _block = settings.CreateBlocks(Lanes, 1, Lanes.Count(), Warmup)[0];
        for (int lane = 0; lane < _block.Chains.Length; lane++)
        {
            _block.Load(lane, returns, ReturnRules.Scale(returns));
        }

        while (_block.Chains[0].Sweeps <= Warmup)
        {
            _block.Sweep();
        }
    }
}
