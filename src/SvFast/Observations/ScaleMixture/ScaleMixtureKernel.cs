using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Observations;

/// <summary>
/// y = exp(h/2) √λ ε. The density is an adaptive Gauss-Hermite sum over the standardised u of <see cref="ScalePosterior{V}"/>, so its nodes
/// follow the posterior of λ however large the return. The tail is a trapezoid sum over the prior of log λ.
/// </summary>
internal sealed class ScaleMixtureKernel<V> : BranchedKernel<V>
    where V : unmanaged, ILanes<V>
{
    // The nodes of the eleven-point rule for a standard normal, with the log of each weight over the density there.
    private static readonly (float Node, float LogWeight)[] Rule = MakeRule();

    private readonly ScaleLaw<V> _law;
    private readonly float _logConstant;
    private readonly (double Scale, double Weight)[] _scales;

    public ScaleMixtureKernel(ScaleMixtureErrors errors, in SvParameters parameters, int capacity)
        : base(parameters, Rule.Length, capacity)
    {
        for (int lane = 0; lane < V.Count; lane++)
        {
            _logConstant = (float)_law.Set(lane, errors, parameters);
        }

        _scales = Scales(_law);
    }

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
