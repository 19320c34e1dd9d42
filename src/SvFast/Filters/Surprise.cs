using MathNet.Numerics;

namespace SvFast.Filters;

/// <summary>
/// The posterior of h after a return so far out that its prediction underflows there, in logarithms and double precision. Each normal
/// of the predictive mixture times the likelihood is log concave, with a mode in closed form. This is rare, so it is plain scalar code.
/// </summary>
internal readonly ref struct Surprise
{
    private readonly FilterState _state;
    private readonly double _logSize, _variance, _peak = double.NegativeInfinity;

    /// <summary>Finds the stretch of h whose posterior is within <paramref name="depth"/> of its peak, in the logarithm.</summary>
    public Surprise(FilterState state, double logSize, double depth)
    {
        _state = state;
        (_logSize, _variance) = (logSize, state.Deviation * state.Deviation);
        double total = 0;
        for (int i = 0; i < state.Means.Length; i++)
        {
            double mode = ModeOf(i), peak = Term(i, mode) + LogLikelihood(mode);
            (Mode, _peak) = peak > _peak ? (mode, peak) : (Mode, _peak);
            total += double.Exp2(state.LogWeights[i]);
        }

        Width = 1 / Math.Sqrt((1 / _variance) + (Math.Exp((2 * logSize) - Mode) / 2));
        LogPeak = _peak - Math.Log(total * state.Deviation * Constants.Sqrt2Pi);
        for (int i = 0; i < state.Means.Length; i++)
        {
            double mode = ModeOf(i), room = Term(i, mode) + LogLikelihood(mode) - _peak + depth;
            if (room > 0)
            {
                // Below the mode the likelihood only steepens. Above it, it flattens, and the prediction alone is a safe bound.
                ReachBelow = Math.Max(ReachBelow, Mode - mode + (Width * Math.Sqrt(2 * room)));
                ReachAbove = Math.Max(ReachAbove, mode - Mode + (Math.Min(state.Deviation, 2 * Width) * Math.Sqrt(2 * room)));
            }
        }
    }

    public double Mode { get; }

    /// <summary>The standard deviation of the heaviest term.</summary>
    public double Width { get; }

    public double ReachBelow { get; }

    public double ReachAbove { get; }

    /// <summary>What <see cref="LogPosterior"/> leaves out of the log of the prediction times exp(−(h + ε²)/2).</summary>
    public double LogPeak { get; }

    /// <summary>The log posterior at <see cref="Mode"/> + <paramref name="offset"/>, near zero at the mode, and |ε| there.</summary>
    public double LogPosterior(double offset, out double shock)
    {
        double h = Mode + offset, largest = double.NegativeInfinity, sum = 0;
        for (int i = 0; i < _state.Means.Length; i++)
        {
            largest = Math.Max(largest, Term(i, h));
        }

        for (int i = 0; i < _state.Means.Length; i++)
        {
            sum += Math.Exp(Term(i, h) - largest);
        }

        shock = Math.Exp(_logSize - (h / 2));
        return largest + Math.Log(sum) + LogLikelihood(h) - _peak;
    }

    private double LogLikelihood(double h) => -(h + Math.Exp((2 * _logSize) - h)) / 2;

    private double Term(int i, double h)
    {
        double distance = h - _state.Origin - _state.Means[i];
        return (_state.LogWeights[i] * Constants.Ln2) - (distance * distance / (2 * _variance));
    }

    private double ModeOf(int i) => Laplace.Mode(_state.Origin + _state.Means[i], _variance, _logSize);
}
