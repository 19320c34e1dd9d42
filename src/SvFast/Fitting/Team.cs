using SvFast.Samplers;
using SvFast.Simd;

namespace SvFast.Fitting;

/// <summary>The chains of one or more runs, packed into blocks and swept in step. The runs share a model, options and a table.</summary>
internal sealed class Team
{
    private readonly SeriesRun[] _runs;
    private readonly Seat[][] _seatsByRun, _seatsByBlock;

    /// <summary>Seats runs that are all new, or that have all been parked.</summary>
    public Team(SeriesRun[] runs, LaneWidth width)
    {
        SeriesRun first = runs[0];
        SamplerSettings settings = first.Settings with { Capacity = runs.Max(run => run.Length) };
        _runs = runs;
        Blocks = settings.CreateBlocks(width, runs.SelectMany(run => run.Chains));
        _seatsByRun = [.. runs.Select((run, index) => SeatsOf(run, index * run.Chains.Length, width.Count()).ToArray())];
        Seat[] seats = [.. _seatsByRun.SelectMany(some => some)];
        _seatsByBlock = Array.ConvertAll(Blocks, block => Array.FindAll(seats, seat => seat.Block == block));
        ForEachChain((seat, lane, _) => seat.Block.Load(lane, seat.Run.Series.Values, seat.Run.Series.Scale));
        if (first.Parked is not null)
        {
            ForEachChain((seat, lane, chain) => seat.Block.Import(lane, seat.Run.Parked![chain]));
        }
    }

    public ChainBlock[] Blocks { get; }

    /// <summary>Sweeps until one of the runs has something to record or decide, and lets it.</summary>
    public void Advance(int threads, CancellationToken cancellation)
    {
        int sweeps = _runs.Min(run => run.SweepsToPause);
        Workers.For(Blocks.Length, threads, AdvanceBlock, cancellation);
        for (int r = 0; r < _runs.Length; r++)
        {
            _runs[r].Advanced(sweeps, _seatsByRun[r]);
        }

        void AdvanceBlock(int index)
        {
            for (int sweep = 1; sweep <= sweeps && !cancellation.IsCancellationRequested; sweep++)
            {
                Blocks[index].Sweep();
                foreach (Seat seat in _seatsByBlock[index])
                {
                    seat.Run.Swept(seat, sweep);
                }
            }
        }
    }

    /// <summary>Takes every chain out of its lane, so that its run can join another team.</summary>
    public void Park() => ForEachChain(
        (seat, lane, chain) => (seat.Run.Parked ??= new LaneContents[seat.Run.Chains.Length])[chain] = seat.Block.Export(lane));

    private IEnumerable<Seat> SeatsOf(SeriesRun run, int start, int lanes)
    {
        for (int chain = 0, count; chain < run.Chains.Length; chain += count)
        {
            (int block, int lane) = Math.DivRem(start + chain, lanes);
            count = Math.Min(lanes - lane, run.Chains.Length - chain);
            yield return new(run, chain, Blocks[block], lane, count);
        }
    }

    private void ForEachChain(Action<Seat, int, int> action)
    {
        foreach (Seat seat in _seatsByRun.SelectMany(seats => seats))
        {
            for (int i = 0; i < seat.Count; i++)
            {
                action(seat, seat.FirstLane + i, seat.FirstChain + i);
            }
        }
    }
}

/// <summary>Some neighbouring chains of one run, in neighbouring lanes of one block.</summary>
internal sealed record Seat(SeriesRun Run, int FirstChain, ChainBlock Block, int FirstLane, int Count)
{
    public ReadOnlySpan<Chain> Chains => Block.Chains.AsSpan(FirstLane, Count);
}
