using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// A proposal for the parameters and the whole path that is almost their exact posterior, and a numbered sequence of independent draws from
/// it. docs/method.md has the method. The draws and their weights are the same at any width and on any number of threads.
/// </summary>
internal sealed class GuidedSampler
{
    /// <summary>Proposals keep their paths, or do not, in aligned groups of this many. No batch spans two groups.</summary>
    public const int GroupSize = 64;

    // The most memory for the passes of one thread, where smaller batches can keep to it, and of all threads.
    private const long BytesPerThread = 32 << 20, BytesInAll = 800 << 20;

    // The first points come from the normal approximation, widened by this factor.
    private const double Widening = 1.15;

    // The proposal is refitted until a round's points were drawn about this efficiently.
    private const double GoodEfficiency = 0.6;
    private const int MostRounds = 4, MostPoints = 1024;

    // Those points are proposals too, with numbers that no run reaches.
    private const long FirstForAdaptation = 1L << 60;

    private readonly GuidedSeries _series;
    private readonly GuidedSpace _space;
    private readonly LaneWidth _width;
    private readonly long _seed;
    private readonly int _capacity;

    // One for each thread, made when it is first needed.
    private readonly ProposalBatch?[] _batches;
    private TransportMap? _map;

    public GuidedSampler(Specification model, PreparedSeries series, long seed, int threads, LaneWidth width)
    {
        _series = new GuidedSeries(model, series);
        _space = new GuidedSpace(_series);
        _width = width;
        _seed = seed;
        long bytesPerProposal = (long)_series.Days * PathProposals.BytesPerDay;
        _capacity = GroupSize;
        while (_capacity > Lanes512.Count && _capacity * bytesPerProposal > BytesPerThread)
        {
            _capacity /= 2;
        }

        _batches = new ProposalBatch?[Math.Clamp(BytesInAll / (_capacity * bytesPerProposal), 1, threads)];
    }

    public GuidedSeries Series => _series;

    /// <summary>What the log weights lack of the log marginal likelihood: the prior's constant.</summary>
    public double LogNormaliser => _space.LogNormaliser;

    /// <summary>
    /// The 90% quantile of the distance between the log weights of two paths for the same parameters. It is large if the paths are poor in
    /// any fair part of the posterior. The weights alone hardly show that: such a part has mostly tiny ones, and rarely a huge one.
    /// </summary>
    public double PathError { get; private set; }

    /// <summary>Finds the anchors and fits the proposal. False if the approximate posterior is not even finite.</summary>
    /// <param name="guess">Where to start, if an earlier fit says so.</param>
    /// <param name="proposals">About how many will be drawn. A longer run repays a closer fit.</param>
    /// <param name="cancellation">Checked before every pass.</param>
    public bool Adapt(SvParameters? guess, long proposals, CancellationToken cancellation)
    {
        ModeSearch search = new(_series, _space, Batch(0).Paths);
        if (!search.Run(_space.Start(guess, new(_seed, RandomStream.Start)), cancellation))
        {
            return false;
        }

        _map = new TransportMap(search.Mode, search.Root, Widening);
        MapFit fit = new();
        int points = FirstRoundSize(_map, proposals);
        for (int round = 0; round < MostRounds; round++)
        {
            WeightTally weights = Explore(FirstForAdaptation + (round * MostPoints), points, fit, cancellation);
            if (weights.Efficiency == 0)
            {
                return false;
            }

            _map = fit.Improve(_map);

            // No fit of the map can mend the paths.
            if (weights.Efficiency > GoodEfficiency || (round > 0 && !ProposalChecks.PathsAreGood(this)))
            {
                break;
            }

            points = Math.Min(2 * points, MostPoints);
        }

        return true;
    }

    /// <summary>Draws the proposals numbered from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    /// <param name="first">The first number.</param>
    /// <param name="end">The number after the last.</param>
    /// <param name="keepsPaths">Whether a group of proposals, by its number, is to keep its paths.</param>
    /// <param name="take">Is given each batch in order, on the calling thread.</param>
    /// <param name="cancellation">Checked before every batch.</param>
    public void Draw(long first, long end, Func<long, bool> keepsPaths, Action<ProposalBatch> take, CancellationToken cancellation)
    {
        TransportMap map = _map ?? throw new InvalidOperationException("The proposal has not been adapted.");
        long origin = first - (first % _capacity);
        Action<int> draw = thread =>
        {
            long start = Math.Max(first, origin + (thread * _capacity));
            long stop = Math.Min(end, origin + ((thread + 1) * _capacity));
            Batch(thread).Draw(map, start, (int)(stop - start), keepsPaths(start / GroupSize));
        };
        for (; origin < end; origin += _batches.Length * _capacity)
        {
            int threads = (int)Math.Min(_batches.Length, (end - origin + _capacity - 1) / _capacity);
            Workers.For(threads, threads, draw, cancellation);
            for (int thread = 0; thread < threads; thread++)
            {
                take(Batch(thread));
            }
        }
    }

    /// <summary>
    /// Two points for each of the map's coefficients. A long run repays more, and so does a short series, whose points are cheap and whose
    /// posterior is far from normal.
    /// </summary>
    private int FirstRoundSize(TransportMap map, long proposals)
    {
        const int ProposalsPerPoint = 32, DaysInAll = 40_000;
        long wanted = Math.Max(2 * map.Coefficients.Length, Math.Max(proposals / ProposalsPerPoint, DaysInAll / _series.Days));
        return GroupSize * (int)Math.Clamp((wanted + GroupSize - 1) / GroupSize, 2, MostPoints / GroupSize);
    }

    /// <summary>Adds proposals to the points of the fit, measures <see cref="PathError"/> on them, and returns their weights.</summary>
    private WeightTally Explore(long first, int count, MapFit fit, CancellationToken cancellation)
    {
        WeightTally weights = new();
        List<double> errors = [];
        Draw(first, first + count, _ => false, Take, cancellation);
        errors.Sort();
        PathError = errors.Count == 0 ? double.PositiveInfinity : errors[errors.Count * 9 / 10];
        return weights;

        void Take(ProposalBatch batch)
        {
            batch.AddTo(fit);
            batch.AddPathErrors(errors);
            for (int i = 0; i < batch.Count; i++)
            {
                weights.Add(batch.LogWeight(i));
            }
        }
    }

    private ProposalBatch Batch(int thread) =>
        _batches[thread] ??= new ProposalBatch(_series, _space, PathProposals.Create(_series, _width, _capacity), _seed);
}
