using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Parameters;

namespace SvFast.Samplers;

/// <summary>
/// A coordinate w for one axis of a <see cref="ParameterSpace"/>, in which a posterior that reaches an end of its range is still close to
/// normal. The axis's own coordinate u, a logit or a logarithm, would stretch that end into a long tail.
/// </summary>
/// <remarks>
/// A bounded parameter is a linear function of cos w, which is the transform that stabilises the variance of an autoregression's φ. A
/// positive one is w². Very near the ends u goes on as a straight line in w, so that every w has a value. Any other parameter has w = u.
/// </remarks>
internal readonly struct RootScale(ParameterSpace.Axis axis)
{
    private const double Margin = 0.02;

    private readonly bool _isBounded = axis.Support.IsBounded;

    // u = power × log(w), or power × log(tan(w/2)) if bounded; zero for w = u.
    private readonly double _power =
        axis.Support.IsBounded ? 2 : axis.Support != Interval.Positive ? 0 : axis.Parameter.PriorIsOnSquare ? 4 : 2;

    private double Largest => _isBounded ? Math.PI - Margin : double.MaxValue;

    /// <summary>u, and its derivative by w.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, double Slope) ToAxis(double w)
    {
        if (_power == 0)
        {
            return (w, 1);
        }

        double inside = Math.Clamp(w, Margin, Largest);
        double root = _isBounded ? Math.Tan(inside / 2) : inside;
        double slope = _power * (_isBounded ? (1 + (root * root)) / (2 * root) : 1 / root);
        return ((_power * Math.Log(root)) + (slope * (w - inside)), slope);
    }

    /// <summary>The inverse of <see cref="ToAxis"/>.</summary>
    public double FromAxis(double u)
    {
        if (_power == 0)
        {
            return u;
        }

        double root = Math.Exp(u / _power);
        double inside = Math.Clamp(_isBounded ? 2 * Math.Atan(root) : root, Margin, Largest);
        (double value, double slope) = ToAxis(inside);
        return inside + ((u - value) / slope);
    }
}
