using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// y = exp(h/2) √λ ε. The density is an adaptive Gauss-Hermite sum over the standardised u of <see cref="ScalePosterior{V}"/>, so its nodes
/// follow the posterior of λ however large the return. The tail is a trapezoid sum over the prior of log λ.
/// </summary>
internal sealed class ScaleMixtureKernel<V> : BranchedKernel<V>, IThreePointKernel<V>
    where V : unmanaged, ILanes<V>
{
    // The nodes of the eleven-point rule for a standard normal, with the log of each weight over the density there.
    private static readonly (float Node, float LogWeight)[] Rule = MakeRule();

    private readonly ScaleLaw<V> _law;
    private readonly float _logConstant;
    private readonly (double Scale, double Weight)[] _scales;
    private AlignedBuffer<(V Shock, V Probability)>? _thirdShocks;

    public ScaleMixtureKernel(ScaleMixtureErrors errors, in SvParameters parameters, int capacity)
        : base(parameters, Rule.Length, capacity)
    {
        for (int lane = 0; lane < V.Count; lane++)
        {
            _logConstant = (float)_law.Set(lane, errors, parameters);
        }

        _scales = Scales(_law);
    }

    public AlignedBuffer<(V Shock, V Probability)> AddThirdShocks() => _thirdShocks ??= new(Alternatives.Length);

    [MethodImpl(AggressiveOptimization)]
    public override LossTail Tail(double loss, float sign, in ScaledPoints<V> points)
    {
        LossTail tail = default;
        foreach ((double scale, double weight) in _scales)
        {
            tail = tail.Plus(weight, LossTail.OfNormals(loss, sign, points with { Unit = points.Unit * scale }, []));
        }

        return tail;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override V WriteBranches(V point, double logSize, Span<Branch> branches)
    {
        ScalePosterior<V> posterior = default;
        Approximate(ref posterior, point, logSize);
        for (int k = 0; k < branches.Length; k++)
        {
            V l = posterior.FromNormal(Rule[k].Node, out V valid);
            V logDensity = posterior.LogDensity(_law, l, out branches[k].AbsoluteShock);
            branches[k].Weight = V.Select(valid, logDensity + Rule[k].LogWeight, -1e30f);
        }

        return V.MultiplyAdd(point, -0.5f, LaneMath.Log(posterior.Deviation) + _logConstant);
    }

    /// <summary>
    /// Three values, one of them the mean, match the first four moments. With the central moments m₂, m₃ and m₄, the other two are
    /// <code>
    /// shift = m₃ / (2 m₂)       halfWidth = √(m₄ / m₂ − 3 shift²)
    /// ε = mean + shift ± halfWidth,       with probability m₂ / (2 halfWidth (halfWidth ± shift))
    /// </code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    protected override void SetShocks(int point, ReadOnlySpan<Branch> branches, V total, V mean, float sign)
    {
        if (_thirdShocks is not { } thirdShocks)
        {
            base.SetShocks(point, branches, total, mean, sign);
            return;
        }

        V squares = LeastSquares;
        V cubes = 0f;
        V fourthPowers = 0f;
        foreach (ref readonly Branch branch in branches)
        {
            V distance = branch.AbsoluteShock - mean;
            V square = branch.Weight * distance * distance;
            squares += square;
            cubes = V.MultiplyAdd(square, distance, cubes);
            fourthPowers = V.MultiplyAdd(square * distance, distance, fourthPowers);
        }

        // The product of the two distances from the mean is halfWidth² − shift². Under every law it is at least m₂, but for rounding.
        V variance = squares / total;
        V shift = cubes / squares * 0.5f;
        V product = V.Max(V.MultiplyAdd(shift * -4f, shift, fourthPowers / squares), variance);
        V halfWidth = V.Sqrt(V.MultiplyAdd(shift, shift, product));
        V halfProbability = variance / product * 0.5f;
        V imbalance = shift / halfWidth;
        Shocks[point] = mean * sign;
        Alternatives[point] = ((mean + shift + halfWidth) * sign, halfProbability * (1f - imbalance));
        thirdShocks.Span[point] = ((mean + shift - halfWidth) * sign, halfProbability * (1f + imbalance));
    }

    /// <summary>The roots of the Hermite polynomial He(11), whose weights are 11! / (11 He(10))².</summary>
    private static (float, float)[] MakeRule()
    {
        double[] roots = [0.928868997381064, 1.876035020154846, 2.865123160643645, 3.936166607129977, 5.188001224374871];
        return [.. ((double[])[.. roots.Select(root => -root), 0, .. roots]).Select(u =>
        {
            double he10 = MathNet.Numerics.Polynomial.Evaluate(u * u, -945, 4725, -3150, 630, -45, 1);
            return ((float)u, (float)(Math.Log(39_916_800 * Math.Sqrt(Math.Tau) / (121 * he10 * he10)) + (u * u / 2)));
        })];
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Approximate(ref ScalePosterior<V> posterior, V point, double logSize)
    {
        posterior.Guess(_law, StandardisedSize(point, logSize), 0f, 1f);
        for (int step = 0; step < _law.Refinements; step++)
        {
            posterior.Refine(_law);
        }
    }

    /// <summary>Even steps of log λ, out to where even √λ times the density is negligible.</summary>
    private static (double, double)[] Scales(in ScaleLaw<V> law)
    {
        const double LogDensityCutoff = 26;
        double a = Lanes.Get(law.A, 0);
        double b = Lanes.Get(law.B, 0);
        double c = Lanes.Get(law.C, 0);
        double LogDensity(double l) => -(a * (l + Math.Exp(-l) - 1)) - (b * (l + c) * (l + c) / 2);
        double step = Math.Min(0.5, 0.7 / Math.Sqrt(a + b));
        List<(double Scale, double Weight)> nodes = [];
        foreach (int side in (int[])[1, -1])
        {
            for (double l = (side * step / 2) - c; LogDensity(l) + Math.Max(l / 2, 0) > -LogDensityCutoff; l += side * step)
            {
                nodes.Add((Math.Exp(l / 2), Math.Exp(LogDensity(l))));
            }
        }

        double total = nodes.Sum(node => node.Weight);
        return [.. nodes.Select(node => (node.Scale, node.Weight / total))];
    }
}
