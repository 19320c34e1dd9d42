using System.Diagnostics;
using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>The chains of one or more runs, packed into blocks and swept in step. The runs share a model, options and a table.</summary>
internal sealed class ChainScheduler
{
    private readonly SeriesRun[] _runs;
    private readonly LaneRange[][] _rangesByRun, _rangesByBlock;

    /// <summary>Assigns a lane to every chain. The runs must be all new, or all have checkpoints.</summary>
    public ChainScheduler(SeriesRun[] runs, LaneWidth width)
    {
        SeriesRun first = runs[0];
        SamplerSettings settings = first.Settings with { Capacity = runs.Max(run => run.Length) };
        Debug.Assert(
            Array.TrueForAll(runs, run => run.Chains.Length == first.Chains.Length), "Lanes are assigned at a fixed stride per run.");
        Debug.Assert(
            Array.TrueForAll(runs, run => (run.Checkpoints is null) == (first.Checkpoints is null)), "New and resumed runs do not mix.");
        _runs = runs;
        Blocks = settings.CreateBlocks(width, runs.SelectMany(run => run.Chains));
        _rangesByRun = [.. runs.Select((run, index) => RangesOf(run, index * run.Chains.Length, width.Count()).ToArray())];
        LaneRange[] ranges = [.. _rangesByRun.SelectMany(some => some)];
        _rangesByBlock = Array.ConvertAll(Blocks, block => Array.FindAll(ranges, range => range.Block == block));
        ForEachChain((range, lane, _) => range.Block.Load(lane, range.Run.Series.Values, range.Run.Series.Scale));
        if (first.Checkpoints is not null)
        {
            ForEachChain((range, lane, chain) => range.Block.Import(lane, range.Run.Checkpoints![chain]));
        }
    }

    public ChainBlock[] Blocks { get; }

    /// <summary>
    /// Sweeps up to the nearest <see cref="SeriesRun.SweepsToPause"/>, and then lets every run record its paths and check its draws.
    /// </summary>
    public void Advance(int threads, CancellationToken cancellation)
    {
        int sweeps = _runs.Min(run => run.SweepsToPause);
        Workers.For(Blocks.Length, threads, AdvanceBlock, cancellation);
        for (int r = 0; r < _runs.Length; r++)
        {
            _runs[r].AfterAdvance(sweeps, _rangesByRun[r]);
        }

        void AdvanceBlock(int index)
        {
            for (int sweep = 1; sweep <= sweeps && !cancellation.IsCancellationRequested; sweep++)
            {
                Blocks[index].Sweep();
                foreach (LaneRange range in _rangesByBlock[index])
                {
                    range.Run.AfterSweep(range, sweep);
                }
            }
        }
    }

    /// <summary>Saves every chain's lane in its run, so that another scheduler can resume it.</summary>
    public void Checkpoint() => ForEachChain((range, lane, chain) =>
    {
        range.Run.Checkpoints ??= new LaneContents[range.Run.Chains.Length];
        range.Run.Checkpoints[chain] = range.Block.Export(lane);
    });

    private IEnumerable<LaneRange> RangesOf(SeriesRun run, int start, int lanes)
    {
        for (int chain = 0, count; chain < run.Chains.Length; chain += count)
        {
            (int block, int lane) = Math.DivRem(start + chain, lanes);
            count = Math.Min(lanes - lane, run.Chains.Length - chain);
            yield return new(run, chain, Blocks[block], lane, count);
        }
    }

    private void ForEachChain(Action<LaneRange, int, int> action)
    {
        foreach (LaneRange range in _rangesByRun.SelectMany(ranges => ranges))
        {
            for (int i = 0; i < range.Count; i++)
            {
                action(range, range.FirstLane + i, range.FirstChain + i);
            }
        }
    }
}

/// <summary>Some neighbouring chains of one run, in neighbouring lanes of one block.</summary>
internal sealed record LaneRange(SeriesRun Run, int FirstChain, ChainBlock Block, int FirstLane, int Count)
{
    public ReadOnlySpan<Chain> Chains => Block.Chains.AsSpan(FirstLane, Count);
}
