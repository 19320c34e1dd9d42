using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Chains for a series whose guided paths are too rough to be accepted whole. A chain's state is its parameters and the normals that the
/// forward pass turns into its path. A sweep moves the parameters with the normals held, and then draws one block of the normals afresh.
/// Most of the path's error is common to the old and the new state, and cancels (Tran, Kohn, Quiroz and Villani, 2016).
/// </summary>
/// <remarks>
/// The normals are never stored: each block has the number of its seed. The parameters move either to an independent draw from a normal
/// approximation, or by a random walk, which needs no approximation to be right.
/// </remarks>
internal sealed class GuidedBlockSampler
{
    private const int FirstBlocks = 4, AnchorRounds = 2;

    // The acceptance of a block beyond which their number is doubled or halved.
    private const double LeastAcceptance = 0.35, MostAcceptance = 0.75;

    // The weight of the old covariance in the new, and the widening of the independent draws.
    private const double Memory = 0.25, Widening = 1.1;

    private readonly GuidedSeries _series;
    private readonly GuidedSpace _space;
    private readonly PathProposals _paths;
    private readonly RandomStream _blockRandom;
    private readonly State[] _current, _proposed;
    private readonly RandomStream[] _random;
    private readonly double[] _logRatios, _scratch, _results, _expected;
    private double[] _mean = [];
    private SquareMatrix _root = new(0);
    private TransportMap? _map;
    private long _sweeps, _attempts, _parameterMoves, _pathMoves, _poorPaths;

    public GuidedBlockSampler(Specification model, PreparedSeries series, int chains, long seed, LaneWidth width)
    {
        _series = new GuidedSeries(model, series);
        _space = new GuidedSpace(_series);
        _paths = PathProposals.Create(_series, width, Lanes512.Count);
        _paths.Blocks = Math.Min(FirstBlocks, _paths.MostBlocks);
        _blockRandom = new RandomStream(seed, RandomStream.Proposals);
        _random = [.. Enumerable.Range(0, chains).Select(chain => new RandomStream(seed, chain))];
        _current = Array.ConvertAll(_random, _ => new State(_space.Dimension, _paths.MostBlocks));
        _proposed = Array.ConvertAll(_random, _ => new State(_space.Dimension, _paths.MostBlocks));
        _logRatios = new double[chains];
        _scratch = new double[_space.Dimension];
        _results = new double[_paths.Capacity];
        _expected = new double[_paths.Capacity];
    }

    public GuidedSeries Series => _series;

    /// <summary>Whether every chain's state has a positive density.</summary>
    public bool HaveStarted => Array.TrueForAll(_current, state => double.IsFinite(state.LogDensity));

    /// <summary>The fractions of moves accepted since the last adaptation.</summary>
    public (double Parameters, double Paths) Acceptance => ((double)_parameterMoves / _attempts, (double)_pathMoves / _attempts);

    /// <summary>The fraction of the moves since the last adaptation, two in a sweep, that proposed a poor path.</summary>
    public double PoorPathFraction => _poorPaths / (2.0 * _attempts);

    public SvParameters this[int chain] => _current[chain].Parameters;

    /// <summary>Finds the mode, and scatters the chains around it. False if there is no finite mode.</summary>
    public bool Start(SvParameters? guess, long seed, CancellationToken cancellation)
    {
        ModeSearch search = new(_series, _space, _paths);
        if (!search.Run(_space.Start(guess, new(seed, RandomStream.Start)), cancellation))
        {
            return false;
        }

        SetApproximation(search.Mode, search.Root);
        for (int chain = 0; chain < _current.Length; chain++)
        {
            _mean.CopyTo(_current[chain].Point, 0);
            Walk(_current[chain].Point, 1, _random[chain]);
            foreach (ref long block in _current[chain].Blocks.AsSpan())
            {
                block = (long)_random[chain].NextBits();
            }
        }

        Evaluate(_current);
        return true;
    }

    public void Sweep()
    {
        int block = (int)(_sweeps % _paths.Blocks);
        for (int chain = 0; chain < _current.Length; chain++)
        {
            _proposed[chain].CopyFrom(_current[chain]);
            _logRatios[chain] = ProposeParameters(_proposed[chain].Point, _random[chain]);
        }

        _parameterMoves += AcceptOrReject();
        for (int chain = 0; chain < _current.Length; chain++)
        {
            _proposed[chain].CopyFrom(_current[chain]);
            _proposed[chain].Blocks[block] = (long)_random[chain].NextBits();
            _logRatios[chain] = 0;
        }

        _pathMoves += AcceptOrReject();
        _attempts += _current.Length;
        _sweeps++;
    }

    /// <summary>
    /// Refits the normal approximation to recent draws. With <paramref name="withPaths"/> it also moves the anchors to their mean and
    /// resizes the blocks, which changes every chain's path, so the chains must settle again.
    /// </summary>
    public void Adapt(List<SvParameters> draws, bool withPaths)
    {
        if (withPaths)
        {
            int blocks = _paths.Blocks;
            blocks = Acceptance.Paths < LeastAcceptance ? 2 * blocks : Acceptance.Paths > MostAcceptance ? blocks / 2 : blocks;
            _paths.Blocks = Math.Clamp(blocks, 1, _paths.MostBlocks);
            MoveAnchors(MeanOf(draws));
        }

        double[] mean = MeanOf(draws);
        SquareMatrix covariance = new(mean.Length);
        for (int i = 0; i < mean.Length; i++)
        {
            covariance.AddOuterProduct(Memory, _root.Column(i));
        }

        foreach (SvParameters draw in draws)
        {
            double[] point = _space.Unconstrain(draw);
            SquareMatrix.AddMultiple(point, -1, mean);
            covariance.AddOuterProduct((1 - Memory) / draws.Count, point);
        }

        SetApproximation(mean, covariance.Cholesky() ?? _root);
        _attempts = 0;
        _parameterMoves = 0;
        _pathMoves = 0;
        _poorPaths = 0;
    }

    /// <summary>Adds every chain's path, by drawing it again.</summary>
    public void Record(VolatilityHistogram histogram) => Evaluate(_current, histogram);

    private void SetApproximation(double[] mean, SquareMatrix root)
    {
        _mean = mean;
        _root = root;
        _map = new TransportMap(mean, root, Widening);
    }

    private double[] MeanOf(List<SvParameters> draws)
    {
        double[] mean = new double[_space.Dimension];
        draws.ForEach(draw => SquareMatrix.AddMultiple(mean, 1.0 / draws.Count, _space.Unconstrain(draw)));
        return mean;
    }

    private void MoveAnchors(double[] point)
    {
        _space.Constrain(point, out SvParameters parameters);
        _paths.Set(0, parameters);
        for (int round = 0; round < AnchorRounds; round++)
        {
            _paths.Backward(_results.AsSpan(0, 1), Differences.Quartic);
            if (double.IsFinite(_results[0]))
            {
                _paths.MoveAnchors(0);
            }
        }

        // The anchors set the origin of the coordinates.
        foreach (State state in _current)
        {
            _space.Unconstrain(state.Parameters).CopyTo(state.Point, 0);
        }

        Evaluate(_current);
    }

    /// <summary>Moves a point, and returns the log of the proposal's density back over its density forth.</summary>
    private double ProposeParameters(double[] point, RandomStream random)
    {
        if (random.NextUniform() < 0.5)
        {
            // Roberts, Gelman and Gilks' (1997) scale, and at times a shorter one in case the approximation is too wide.
            Walk(point, (random.NextUniform() < 0.7 ? 2.38 : 0.5) / Math.Sqrt(Math.Max(1, point.Length)), random);
            return 0;
        }

        SquareMatrix.AddMultiple(point, -1, _mean);
        _root.SolveLower(point);
        double logRatio = _map!.LogDensity(point, []) - _map.Draw(random, _scratch);
        _map.ToPoint(_scratch, point);
        return logRatio;
    }

    private void Walk(double[] point, double scale, RandomStream random)
    {
        foreach (ref double step in _scratch.AsSpan())
        {
            step = scale * random.NextNormal();
        }

        _root.AddProduct(_scratch, point);
    }

    /// <summary>Judges every chain's proposal, and returns the number accepted.</summary>
    private int AcceptOrReject()
    {
        Evaluate(_proposed);
        int accepted = 0;
        for (int chain = 0; chain < _current.Length; chain++)
        {
            _poorPaths += _proposed[chain].HasPoorPath ? 1 : 0;
            if (_random[chain].Accepts(_proposed[chain].LogDensity - _current[chain].LogDensity + _logRatios[chain]))
            {
                _current[chain].CopyFrom(_proposed[chain]);
                accepted++;
            }
        }

        return accepted;
    }

    /// <summary>Finds the states' parameters and densities, and adds their paths to the histogram if there is one.</summary>
    private void Evaluate(State[] states, VolatilityHistogram? histogram = null)
    {
        Span<float> ones = stackalloc float[_paths.Capacity];
        ones.Fill(1);
        for (int first = 0; first < states.Length; first += _paths.Capacity)
        {
            Span<State> some = states.AsSpan(first, Math.Min(_paths.Capacity, states.Length - first));
            for (int i = 0; i < some.Length; i++)
            {
                some[i].LogDensity = _space.Constrain(some[i].Point, out some[i].Parameters);
                _paths.Set(i, some[i].Parameters);
                for (int block = 0; block < _paths.Blocks; block++)
                {
                    _blockRandom.Seek(some[i].Blocks[block]);
                    _paths.Seed(i, _blockRandom, block);
                }
            }

            _paths.Backward(_expected.AsSpan(0, some.Length), Differences.Quartic);
            _paths.Forward(_results.AsSpan(0, some.Length), keepPaths: histogram is not null);
            for (int i = 0; i < some.Length; i++)
            {
                some[i].LogDensity += _results[i];
                some[i].HasPoorPath = ProposalChecks.IsPoorPath(some[i].LogDensity, _results[i] - _expected[i]);
            }

            if (histogram is not null)
            {
                _paths.Record(histogram, ones[..some.Length]);
            }
        }
    }

    private sealed class State(int dimension, int blocks)
    {
        public SvParameters Parameters;

        public double[] Point { get; } = new double[dimension];

        /// <summary>The number of each block's seed.</summary>
        public long[] Blocks { get; } = new long[blocks];

        /// <summary>The log of the point's prior density times its path's weight.</summary>
        public double LogDensity { get; set; }

        /// <summary>The verdict of its last evaluation.</summary>
        public bool HasPoorPath { get; set; }

        public void CopyFrom(State other)
        {
            Parameters = other.Parameters;
            other.Point.CopyTo(Point, 0);
            other.Blocks.CopyTo(Blocks, 0);
            LogDensity = other.LogDensity;
        }
    }
}
