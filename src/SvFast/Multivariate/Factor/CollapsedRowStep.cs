using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Samplers;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// A collapsed move of one row's parameters: the factors are integrated out, and the shocks of the row's states are held fixed.
/// </summary>
/// <remarks>
/// Where a residual is small beside the uncertainty of the factors, or a factor is weak, its drawn values owe more to the current
/// parameters than to the data, and given those values the parameters could hardly move. So this step uses the other rows' prediction of
/// the row instead, under which
/// <code>Error ~ N(Mean, PredictionVariance + 1 / Weight)</code>
/// That likelihood is flat as the row's own variance nears zero, so one move could reach a weight that a float cannot hold. A move to or
/// from a weight over <see cref="LargestWeight"/> is therefore refused. Each move stays reversible, so the posterior is as it was.
/// <para>
/// Factors whose errors are not normal cannot be integrated out. They move along with the parameters instead, so that the row's residual
/// keeps its place in its normal conditional law, and their <see cref="FactorErrors{V}"/> weight joins the likelihood. Only the series'
/// rows then get this move.
/// </para>
/// </remarks>
internal sealed class CollapsedRowStep<V>(
    FactorDays<V> days, int length, int series, int factors, ParameterSpace space, FactorErrors<V>? errors)
    where V : unmanaged, ILanes<V>
{
    // A row gets this move if the prediction's variance is, on average, over this share of its error's. The shares of all the rows add
    // up to the number of factors, so few rows do.
    private const double LeastFraction = 0.3;

    // The returns are standardised, so the other rows' weights are near one. Added to a larger weight than this, a float loses them.
    private const float LargestWeight = 1 << 24;

    private const int PhiAxis = 0, SigmaAxis = 1;

    private readonly AlignedBuffer<FactorDays<V>.LeftOutCell> _cells = new(FactorDays<V>.Vectors(length));
    private readonly AlignedBuffer<V> _oldStates = new(FactorDays<V>.Vectors(length + 1));
    private readonly AlignedBuffer<V> _states = new(FactorDays<V>.Vectors(length + 1));
    private readonly AlignedBuffer<V> _shocks = new(FactorDays<V>.Vectors(length + 1)), _movedFactors = new(factors);
    private readonly AlignedBuffer<V> _covariances = new(errors is null ? 0 : FactorDays<V>.Vectors(length) * factors);
    private readonly StripedSums<V> _sum = new(1);
    private readonly double[] _leverages = new double[series + factors];
    private ChainState _start, _moved;
    private int _axis;

    /// <summary>Decides which rows get this move. Only the warm-up may call it, since the choice depends on the chain's state.</summary>
    public void SelectRows() => days.MeasureLeverages(_leverages);

    [MethodImpl(AggressiveOptimization)]
    public void Take(int row, ChainBlock<V> block, int lane)
    {
        if (!(_leverages[row] > LeastFraction) || (errors is not null && row >= series))
        {
            return;
        }

        Chain chain = block.Chains[lane];
        double width = 30 / Math.Sqrt(length);
        _start = chain.Current;
        _moved = _start;
        ReadPath(block, lane);
        days.LeaveOut(row, _cells.Span, _covariances.Span);
        if (HasTooLargeWeight())
        {
            return;
        }

        for (_axis = 0; _axis < space.Dimension; _axis++)
        {
            Move(_moved.Position[_axis], width, static (self, x) => self.MoveCoordinate(x), chain.Random);
        }

        Move(_start.Parameters.Mu, width / 3, static (self, x) => self.MoveMu(x), chain.Random);
        chain.Current = _moved;
        block.SetStates(lane, Lanes.Floats(_states.Span)[..(length + 1)]);
        Change change = new(_start.Parameters, _moved.Parameters);
        for (int v = 0; v < _cells.Span.Length; v++)
        {
            V variance = change.Apply(_cells.Span[v], _states.Span[v] - _oldStates.Span[v], _shocks.Span[v], out V mean);
            V weight = _cells.Span[v].Weight;
            days.Replace(row, v, V.Select(V.LessThan(0f, weight), mean, 0f), weight / variance);
            if (errors is not null)
            {
                MoveFactors(v, variance, mean).CopyTo(days.FactorsAt(v));
            }
        }
    }

    /// <summary>One slice move of the value that <paramref name="moveTo"/> sets, which is undone if it makes a weight too large.</summary>
    private void Move(double from, double width, Func<CollapsedRowStep<V>, double, double> moveTo, RandomStream random)
    {
        moveTo(this, Slice.Move(from, width, this, moveTo, random));
        if (HasTooLargeWeight())
        {
            moveTo(this, from);
        }
    }

    /// <summary>Whether any day's weight, at the moved parameters and states, is over <see cref="LargestWeight"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool HasTooLargeWeight()
    {
        ReadOnlySpan<FactorDays<V>.LeftOutCell> cells = _cells.Span;
        Span<V> states = _states.Span, oldStates = _oldStates.Span, shocks = _shocks.Span;
        Change change = new(_start.Parameters, _moved.Parameters);
        V largest = 0f;
        for (int v = 0; v < cells.Length; v++)
        {
            largest = V.Max(largest, cells[v].Weight / change.Apply(cells[v], states[v] - oldStates[v], shocks[v], out _));
        }

        return !(Lanes.Max(largest) <= LargestWeight);
    }

    /// <summary>Copies the row's states x, and finds their shocks η(t) = (x(t + 1) − φ x(t)) / σ.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ReadPath(ChainBlock<V> block, int lane)
    {
        Span<float> states = Lanes.Floats(_oldStates.Span);
        Span<float> shocks = Lanes.Floats(_shocks.Span);
        float phi = (float)_start.Parameters.Phi;
        float sigma = (float)_start.Parameters.Sigma;
        states[0] = block.State(lane, 0);
        for (int t = 0; t < length; t++)
        {
            float next = block.State(lane, t + 1);
            states[t + 1] = next;
            shocks[t] = (next - (phi * states[t])) / sigma;
        }

        _oldStates.Span.CopyTo(_states.Span);
    }

    /// <summary>
    /// Moves one coordinate, rebuilds the states from their shocks, and returns the log density there. When φ moves, σ moves with it so
    /// that the stationary variance stays the same.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private double MoveCoordinate(double position)
    {
        double before = _moved.Parameters.Phi;
        _moved.Position[_axis] = position;
        double logPrior = space.Constrain(_moved.Position, ref _moved.Parameters);
        double after = _moved.Parameters.Phi;
        if (_axis == PhiAxis)
        {
            _moved.Position[SigmaAxis] += Math.Log(Math.Max(1 - (after * after), 1e-300) / Math.Max(1 - (before * before), 1e-300));
            logPrior = space.Constrain(_moved.Position, ref _moved.Parameters);
        }

        Span<float> states = Lanes.Floats(_states.Span);
        Span<float> shocks = Lanes.Floats(_shocks.Span);
        float phi = (float)after;
        float sigma = (float)_moved.Parameters.Sigma;
        float x = (float)(Lanes.Get(_oldStates.Span[0], 0) * _moved.Parameters.StationaryDeviation / _start.Parameters.StationaryDeviation);
        states[0] = x;
        for (int t = 0; t < length; t++)
        {
            x = (phi * x) + (sigma * shocks[t]);
            states[t + 1] = x;
        }

        return logPrior + LogLikelihood();
    }

    /// <summary>Moves μ, and returns the log density there.</summary>
    private double MoveMu(double mu)
    {
        (double mean, double deviation) = space.CollapsedMu!.Value;
        _moved.Parameters = _moved.Parameters with { Mu = mu };
        return LogLikelihood() - (Math.Pow((mu - mean) / deviation, 2) / 2);
    }

    /// <summary>The log likelihood of the row's errors at the moved parameters, less that at the start.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double LogLikelihood()
    {
        ReadOnlySpan<FactorDays<V>.LeftOutCell> cells = _cells.Span;
        Span<V> states = _states.Span, oldStates = _oldStates.Span, shocks = _shocks.Span;
        Change change = new(_start.Parameters, _moved.Parameters);
        _sum.Clear();
        for (int v = 0; v < cells.Length; v++)
        {
            // Variances are in units of the old 1 / Weight. Each term is a difference from the start's, so that it is small.
            ref readonly FactorDays<V>.LeftOutCell day = ref cells[v];
            V predictionVariance = day.PredictionVariance * day.Weight;
            V ownVariance = change.Apply(day, states[v] - oldStates[v], shocks[v], out V mean);
            V variance = ownVariance + predictionVariance;
            V error = day.Error - mean;
            V oldError = day.Error - day.Mean;
            V inverse = 1f / (1f + predictionVariance);
            V deviance =
                V.MultiplyAdd((error * error / variance) - (oldError * oldError * inverse), day.Weight, LaneMath.Log(variance * inverse));
            deviance = errors is null ? deviance : deviance + errors.Deviance(v, MoveFactors(v, ownVariance, mean));
            _sum.Add(0, v, deviance & V.LessThan(0f, day.Weight));
        }

        return -_sum.Total(0) / 2;
    }

    /// <summary>
    /// The factors on a vector of days, if the row had this mean and this multiple V of its old variance. With k = PredictionVariance
    /// Weight, the row's residual is normal with a mean of Mean + (Error − Mean) V / (V + k) and a variance in proportion to V / (V + k).
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<V> MoveFactors(int vector, V variance, V mean)
    {
        ref readonly FactorDays<V>.LeftOutCell day = ref _cells.Span[vector];
        V k = day.PredictionVariance * day.Weight;
        V oldShare = 1f / (1f + k);
        V share = variance / (variance + k);
        V deviation = day.Residual - V.MultiplyAdd(day.Error - day.Mean, oldShare, day.Mean);
        V residual = V.MultiplyAdd(deviation, V.Sqrt(share / oldShare), V.MultiplyAdd(day.Error - mean, share, mean));
        V step = ((day.Residual - residual) / day.PredictionVariance) & V.LessThan(0f, k);
        Span<V> moved = _movedFactors.Span;
        days.FactorsAt(vector).CopyTo(moved);
        LaneAlgebra.AddScaled<V>(step, _covariances.Span.Slice(vector * factors, factors), moved);
        return moved;
    }

    /// <summary>What new parameters do to a cell, whose mean is v (β + ρ η) and whose variance is v² (1 − ρ²) at a volatility v.</summary>
    private readonly struct Change(in SvParameters from, in SvParameters to)
    {
        private readonly V _levelChange = (float)(to.Mu - from.Mu);
        private readonly V _leverageChange = (float)((to.Rho - from.Rho) / Math.Sqrt(1 - (from.Rho * from.Rho)));
        private readonly V _residualRatio = (float)((1 - (to.Rho * to.Rho)) / (1 - (from.Rho * from.Rho)));

        /// <summary>Returns the new variance over the old, and writes the new mean.</summary>
        [MethodImpl(AggressiveInlining)]
        public V Apply(in FactorDays<V>.LeftOutCell day, V stateChange, V shock, out V mean)
        {
            V growth = LaneMath.Volatility(_levelChange + stateChange);
            mean = growth * (day.Mean + (_leverageChange * shock / V.Sqrt(day.Weight)));
            return growth * growth * _residualRatio;
        }
    }
}
