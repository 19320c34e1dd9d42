using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>
/// Finds the mode of the approximate posterior and the anchors there, by turns. Each turn is one of Newton's steps, with derivatives by
/// finite differences along the axes of the last turn's normal approximation, and a line search. A pass evaluates all the points at once.
/// </summary>
internal sealed class ModeSearch(GuidedSeries series, GuidedSpace space, PathProposals paths)
{
    private const int QuadraticRounds = 3, MostTurns = 40;

    // In posterior deviations: long enough that rounding does not show.
    private const double Spacing = 0.5;

    // Relative to the last turn's. It keeps a flat direction from growing more than threefold in a turn.
    private const double LeastCurvature = 0.1;

    // The proposal is refitted afterwards, so the mode need not be precise.
    private const double SmallGain = 0.2, SmallAnchorMove = 0.1;

    // The most by which the approximate log likelihood is believed to exceed a path's log weight.
    private const double LargestError = 5;

    private static readonly double[] StepLengths = [0, 0.02, 0.06, 0.15, 0.3, 0.5, 0.75, 1];

    private readonly int _dimension = space.Dimension;

    public double[] Mode { get; private set; } = [];

    /// <summary>The lower triangular root of the normal approximation's covariance.</summary>
    public SquareMatrix Root { get; private set; } = new(space.Dimension);

    /// <summary>Searches from <paramref name="start"/>, and says whether it ended at a point with a finite density.</summary>
    public bool Run(SvParameters start, CancellationToken cancellation)
    {
        // While the other parameters are far off, the link's would move to make up for them, and end at the edge of the link's range.
        if (space.WithLinkFixed(start) is { } narrower)
        {
            ModeSearch first = new(series, narrower, paths);
            if (!first.Run(start, cancellation))
            {
                return false;
            }

            narrower.Constrain(first.Mode, out start);
        }

        Span<double> logLikelihood = [0];
        paths.Set(0, start);
        for (int round = 0; round <= QuadraticRounds; round++)
        {
            paths.Backward(logLikelihood, round < QuadraticRounds ? Differences.Quadratic : Differences.Quartic);
            if (double.IsNaN(paths.MoveAnchors(0)))
            {
                return false;
            }
        }

        Mode = space.Unconstrain(start);
        for (int i = 0; i < _dimension; i++)
        {
            Root[i, i] = space.RoughDeviation(i, Mode);
        }

        return Climb(cancellation);
    }

    private static double[] Moved(double[] point, double multiple, ReadOnlySpan<double> direction)
    {
        double[] moved = [.. point];
        SquareMatrix.AddMultiple(moved, multiple, direction);
        return moved;
    }

    /// <summary>
    /// Takes turns until they gain little. If the approximation breaks down on the way, it goes back to the highest point.
    /// </summary>
    private bool Climb(CancellationToken cancellation)
    {
        Turn? highest = null;
        var anchors = new Anchor[series.Anchors.Length];
        for (int turn = 0; turn < MostTurns; turn++)
        {
            cancellation.ThrowIfCancellationRequested();
            (double[] step, bool isRootSettled) = NewtonStep();
            double[][] line = Array.ConvertAll(StepLengths, length => Moved(Mode, length, step));
            double[] heights = CheckedLogDensities(line);
            int best = Array.IndexOf(heights, heights.Max());
            if (!(heights[best] > (highest?.Height ?? double.MinValue) - LargestError))
            {
                break;
            }

            if (!(heights[best] < highest?.Height))
            {
                highest = new Turn(heights[best], line[best], Root, series.MeanState);
                series.Anchors.CopyTo(anchors, 0);
            }

            // The anchors set the origin of the coordinates, so the point is carried across their move as parameters.
            space.Constrain(line[best], out SvParameters parameters);
            double anchorMove = paths.MoveAnchors(best);
            Mode = space.Unconstrain(parameters);
            if (isRootSettled && heights[best] - heights[0] < SmallGain && anchorMove < SmallAnchorMove)
            {
                return true;
            }
        }

        if (highest is not null)
        {
            Mode = highest.Point;
            Root = highest.Root;
            series.MeanState = highest.MeanState;
            anchors.CopyTo(series.Anchors, 0);
        }

        return highest is not null;
    }

    /// <summary>The step, and whether the curvature was much as <see cref="Root"/> had it. The root is then brought up to date.</summary>
    private (double[] Step, bool IsRootSettled) NewtonStep()
    {
        double[] step = new double[_dimension];
        if (Differentiate() is not (double[] gradient, SquareMatrix curvature))
        {
            // Some point lay outside the parameters' limits.
            SquareMatrix shorter = new(_dimension);
            for (int i = 0; i < _dimension; i++)
            {
                SquareMatrix.AddMultiple(shorter.Column(i), 0.25, Root.Column(i));
            }

            Root = shorter;
            return (step, false);
        }

        double ridge = 0;
        while (curvature.Cholesky(ridge - LeastCurvature) is null)
        {
            ridge = (2 * ridge) + LeastCurvature;
        }

        SquareMatrix factor = curvature.Cholesky(ridge)!;
        factor.SolveLower(gradient);
        factor.SolveLowerTransposed(gradient);
        Root.AddProduct(gradient, step);
        UpdateRoot(factor);

        double excess = 1;
        bool isSettled = ridge == 0;
        for (int i = 0; i < _dimension; i++)
        {
            excess = Math.Max(excess, Math.Abs(step[i]) / space.LongestStep(i, Mode));
            isSettled &= factor[i, i] is > 0.5 and < 2;
        }

        return (Array.ConvertAll(step, entry => entry / excess), isSettled);
    }

    /// <summary>The gradient and the negative Hessian along the columns of <see cref="Root"/>; null if some point has no density.</summary>
    private (double[] Gradient, SquareMatrix Curvature)? Differentiate()
    {
        List<double[]> points = [Mode];
        for (int i = 0; i < _dimension; i++)
        {
            points.Add(Moved(Mode, Spacing, Root.Column(i)));
            points.Add(Moved(Mode, -Spacing, Root.Column(i)));
        }

        for (int i = 0; i < _dimension; i++)
        {
            for (int j = 0; j < i; j++)
            {
                points.Add(Moved(points[1 + (2 * i)], Spacing, Root.Column(j)));
            }
        }

        double[] f = LogDensities([.. points]);
        double[] gradient = new double[_dimension];
        SquareMatrix curvature = new(_dimension);
        for (int i = 0, pair = 1 + (2 * _dimension); i < _dimension; i++)
        {
            double ahead = f[1 + (2 * i)];
            double behind = f[2 + (2 * i)];
            gradient[i] = (ahead - behind) / (2 * Spacing);
            curvature[i, i] = ((2 * f[0]) - ahead - behind) / (Spacing * Spacing);
            for (int j = 0; j < i; j++, pair++)
            {
                curvature[i, j] = (ahead + f[1 + (2 * j)] - f[0] - f[pair]) / (Spacing * Spacing);
            }
        }

        return Array.TrueForAll(f, double.IsFinite) ? (gradient, curvature) : null;
    }

    /// <summary>With the curvature L L′ along the old root R, the covariance is M M′ for M = R L′⁻¹.</summary>
    private void UpdateRoot(SquareMatrix factor)
    {
        SquareMatrix covariance = new(_dimension);
        for (int i = 0; i < _dimension; i++)
        {
            double[] unit = new double[_dimension];
            double[] column = new double[_dimension];
            unit[i] = 1;
            factor.SolveLowerTransposed(unit);
            Root.AddProduct(unit, column);
            covariance.AddOuterProduct(1, column);
        }

        Root = covariance.Cholesky() ?? Root;
    }

    /// <summary>The log of the prior times the backward pass's likelihood at each point, less a constant.</summary>
    private double[] LogDensities(double[][] points)
    {
        double[] logDensities = new double[points.Length];
        double[] logLikelihoods = new double[paths.Capacity];
        for (int first = 0; first < points.Length; first += paths.Capacity)
        {
            int count = Math.Min(paths.Capacity, points.Length - first);
            for (int i = 0; i < count; i++)
            {
                logDensities[first + i] = space.Constrain(points[first + i], out SvParameters parameters);
                paths.Set(i, parameters);
            }

            paths.Backward(logLikelihoods.AsSpan(0, count), Differences.Quartic);
            SquareMatrix.AddMultiple(logDensities.AsSpan(first, count), 1, logLikelihoods);
        }

        return logDensities;
    }

    /// <summary>
    /// The same for a few points, but no higher than a drawn path bears out. Where the approximation fails it errs upwards, and the search
    /// would run away after it. All points get the same normals, so that their order is not a matter of luck.
    /// </summary>
    private double[] CheckedLogDensities(double[][] points)
    {
        double[] logDensities = LogDensities(points);
        double[] exact = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            for (int block = 0; block < paths.Blocks; block++)
            {
                paths.Seed(i, new RandomStream(seed: block, RandomStream.Start), block);
            }
        }

        paths.Forward(exact, keepPaths: false);
        for (int i = 0; i < points.Length; i++)
        {
            logDensities[i] = Math.Min(logDensities[i], space.Constrain(points[i], out _) + exact[i] + LargestError);
        }

        return logDensities;
    }

    private sealed record Turn(double Height, double[] Point, SquareMatrix Root, double MeanState);
}
