using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Moves a row's parameters with the factors integrated out and its states' shocks held. A residual that is small beside the doubt about
/// the factors, or a weak factor, is mostly made up by the last draw; given that draw its parameters could hardly move.
/// </summary>
/// <remarks>The other rows predict this one's return up to a miss r with variance s², so r is N(Mean, s² + 1 / Weight).</remarks>
internal sealed class HiddenRowStep<V>(FactorDays<V> days, int length, int rows, ParameterSpace space)
    where V : unmanaged, ILanes<V>
{
    // A row is hidden if s² is over this share of the whole variance. The shares of all the rows add up to the number of factors.
    private const double HiddenShare = 0.3;

    // The sums run in this many lanes whatever the width, so that they are the same bits.
    private const int SumLanes = 16;

    private const int PhiAxis = 0, SigmaAxis = 1;

    private readonly AlignedBuffer<FactorDays<V>.Isolated> _days = new(FactorDays<V>.Vectors(length));
    private readonly AlignedBuffer<V> _first = new(FactorDays<V>.Vectors(length + 1)), _states = new(FactorDays<V>.Vectors(length + 1));
    private readonly AlignedBuffer<V> _shocks = new(FactorDays<V>.Vectors(length + 1)), _sums = new(SumLanes / V.Count);
    private readonly bool[] _isHidden = new bool[rows];
    private ChainState _start, _moved;
    private int _axis;

    /// <summary>Finds out whether a row is hidden. That is for the warm-up alone.</summary>
    public void Learn(int row)
    {
        days.Isolate(row, _days.Span);
        double sum = 0;
        for (int t = 0; t < length; t++)
        {
            ref readonly FactorDays<V>.Isolated day = ref _days.Span[t / V.Count];
            sum += 1 - (1 / (1 + (Lanes.Get(day.Doubt, t % V.Count) * (double)Lanes.Get(day.Weight, t % V.Count))));
        }

        _isHidden[row] = sum > HiddenShare * length;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Take(int row, ChainBlock<V> block, int lane)
    {
        if (!_isHidden[row])
        {
            return;
        }

        Chain chain = block.Chains[lane];
        double width = 30 / Math.Sqrt(length);
        _start = _moved = chain.Current;
        Read(block, lane);
        days.Isolate(row, _days.Span);
        for (_axis = 0; _axis < space.Dimension; _axis++)
        {
            AtCoordinate(Slice.Move(_moved.Position[_axis], width, this, static (self, x) => self.AtCoordinate(x), chain.Random));
        }

        AtMu(Slice.Move(_start.Parameters.Mu, width / 3, this, static (self, x) => self.AtMu(x), chain.Random));
        chain.Current = _moved;
        block.SetStates(lane, Lanes.Floats(_states.Span)[..(length + 1)]);
        Change change = new(_start.Parameters, _moved.Parameters);
        for (int v = 0; v < _days.Span.Length; v++)
        {
            V variance = change.Apply(_days.Span[v], _states.Span[v] - _first.Span[v], _shocks.Span[v], out V mean);
            V weight = _days.Span[v].Weight;
            days.Replace(row, v, V.Select(V.LessThan(0f, weight), mean, 0f), weight / variance);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Read(ChainBlock<V> block, int lane)
    {
        Span<float> states = Lanes.Floats(_first.Span);
        Span<float> shocks = Lanes.Floats(_shocks.Span);
        float phi = (float)_start.Parameters.Phi;
        float sigma = (float)_start.Parameters.Sigma;
        states[0] = block.State(lane, 0);
        for (int t = 0; t < length; t++)
        {
            shocks[t] = ((states[t + 1] = block.State(lane, t + 1)) - (phi * states[t])) / sigma;
        }
    }

    /// <summary>The log density with one coordinate moved. φ takes σ along, so that the stationary variance stays.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double AtCoordinate(double position)
    {
        double before = _moved.Parameters.Phi;
        _moved.Position[_axis] = position;
        double logPrior = space.Place(_moved.Position, ref _moved.Parameters);
        double after = _moved.Parameters.Phi;
        if (_axis == PhiAxis)
        {
            _moved.Position[SigmaAxis] += Math.Log(Math.Max(1 - (after * after), 1e-300) / Math.Max(1 - (before * before), 1e-300));
            logPrior = space.Place(_moved.Position, ref _moved.Parameters);
        }

        Span<float> states = Lanes.Floats(_states.Span);
        Span<float> shocks = Lanes.Floats(_shocks.Span);
        float phi = (float)after;
        float sigma = (float)_moved.Parameters.Sigma;
        float x = states[0] =
            (float)(Lanes.Get(_first.Span[0], 0) * _moved.Parameters.StationaryDeviation / _start.Parameters.StationaryDeviation);
        for (int t = 0; t < length; t++)
        {
            states[t + 1] = x = (phi * x) + (sigma * shocks[t]);
        }

        return logPrior + LogLikelihood();
    }

    private double AtMu(double mu)
    {
        ((double mean, double deviation), _moved.Parameters) = (space.CollapsedMu!.Value, _moved.Parameters with { Mu = mu });
        return LogLikelihood() - (Math.Pow((mu - mean) / deviation, 2) / 2);
    }

    [MethodImpl(AggressiveOptimization)]
    private double LogLikelihood()
    {
        ReadOnlySpan<FactorDays<V>.Isolated> isolated = _days.Span;
        Span<V> sums = _sums.Span, states = _states.Span, first = _first.Span, shocks = _shocks.Span;
        Change change = new(_start.Parameters, _moved.Parameters);
        sums.Clear();
        for (int v = 0; v < isolated.Length; v++)
        {
            // Relative to the start, so that the terms are small.
            ref readonly FactorDays<V>.Isolated day = ref isolated[v];
            V doubt = day.Doubt * day.Weight;
            V variance = change.Apply(day, states[v] - first[v], shocks[v], out V mean) + doubt;
            V miss = day.Miss - mean;
            V old = day.Miss - day.Mean;
            V inverse = 1f / (1f + doubt);
            V deviance = V.MultiplyAdd((miss * miss / variance) - (old * old * inverse), day.Weight, LaneMath.Log(variance * inverse));
            sums[v % (SumLanes / V.Count)] += deviance & V.LessThan(0f, day.Weight);
        }

        double sum = 0;
        foreach (float part in Lanes.Floats(sums))
        {
            sum += part;
        }

        return -sum / 2;
    }

    /// <summary>What new parameters do to a cell, whose mean is its volatility times β + ρ η.</summary>
    private readonly struct Change(in SvParameters from, in SvParameters to)
    {
        private readonly V _shift = (float)(to.Mu - from.Mu), _turn = (float)((to.Rho - from.Rho) / Math.Sqrt(1 - (from.Rho * from.Rho)));
        private readonly V _share = (float)((1 - (to.Rho * to.Rho)) / (1 - (from.Rho * from.Rho)));

        /// <summary>The new variance over the old, and the new mean, where the state has risen by so much.</summary>
        [MethodImpl(AggressiveInlining)]
        public V Apply(in FactorDays<V>.Isolated day, V rise, V shock, out V mean)
        {
            V growth = LaneMath.Volatility(_shift + rise);
            mean = growth * (day.Mean + (_turn * shock / V.Sqrt(day.Weight)));
            return growth * growth * _share;
        }
    }
}
