using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>All the chains of one series, packed into blocks and advanced in step on as many threads as the plan allows.</summary>
internal sealed class ChainRunner
{
    private readonly RunPlan _plan;
    private readonly CancellationToken _cancellation;

    public ChainRunner(SvModel model, PreparedSeries series, RunPlan plan, MixtureTable? table, CancellationToken cancellation)
    {
        (_plan, _cancellation, Table) = (plan, cancellation, table);
        bool corrected = plan.Options.Correction == Correction.Exact;
        SamplerSettings settings = new(model.CreateSpace(), series.Values.Length, plan.Warmup, table?.ToMixture(), corrected);
        Blocks = settings.CreateBlocks(plan.Width, plan.Options.Seed, plan.Chains);
        Paths = new(series.Values.Length, plan.IsWeighted);
        foreach (ChainBlock block in Blocks)
        {
            for (int lane = 0; lane < block.Chains.Length; lane++)
            {
                block.Load(lane, series.Values, series.Scale);
            }
        }
    }

    public MixtureTable? Table { get; }

    public ChainBlock[] Blocks { get; }

    public PathRecorder Paths { get; }

    public int Threads => _plan.Threads;

    public long Sweeps => Blocks[0].Sweeps;

    public double ParameterAcceptance => Rate(chain => chain.ParameterMoves);

    public double PathAcceptance => Rate(chain => chain.PathMoves);

    /// <summary>Sweeps every chain. With a <paramref name="recorder"/>, keeps the draws from <paramref name="firstDraw"/> onwards.</summary>
    public void Advance(int sweeps, DrawRecorder? recorder = null, int firstDraw = 0)
    {
        Workers.For(Blocks.Length, _plan.Threads, AdvanceBlock, _cancellation);

        void AdvanceBlock(int index)
        {
            (ChainBlock block, int firstChain) = (Blocks[index], index * Blocks[0].Chains.Length);
            for (int sweep = 1; sweep <= sweeps && !_cancellation.IsCancellationRequested; sweep++)
            {
                block.Sweep();
                if (sweep % _plan.Thin == 0)
                {
                    recorder?.Record(block.Chains, firstChain, firstDraw + (sweep / _plan.Thin) - 1);
                }
            }
        }
    }

    private double Rate(Func<Chain, double> moves) => Blocks.SelectMany(block => block.Chains).Average(moves) / Blocks[0].SweepsInStage;
}
