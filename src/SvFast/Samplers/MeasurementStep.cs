using System.Runtime.CompilerServices;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// The part of a sweep that follows the path, for y = mean + exp(h/2) (β + √λ ε): the coefficients, then the scales λ and their law.
/// Any sampler of the path then sees (y − mean) / √λ, and needs to know nothing else but β.
/// </summary>
internal sealed class MeasurementStep<V>
    where V : unmanaged, ILanes<V>
{
    private readonly Chain[] _chains;
    private readonly CoefficientStep _coefficients;
    private readonly IScaleStep<V>? _scales;
    private readonly AlignedBuffer<StandardDay<V>> _standard;
    private readonly AlignedBuffer<V> _residuals, _inverseVolatilities;
    private readonly double[][] _returns;
    private bool _residualsAreStale;

    public MeasurementStep(SamplerSettings settings, Chain[] chains)
    {
        int days = settings.Capacity + 1;
        _chains = chains;
        _coefficients = new CoefficientStep(settings.Model);
        _scales = (settings.Model.Observation as ILatentScales)?.CreateStep<V>(settings, chains);
        _standard = new AlignedBuffer<StandardDay<V>>(days);
        _residuals = new AlignedBuffer<V>(days);
        _inverseVolatilities = new AlignedBuffer<V>(days);
        LogScales = new AlignedBuffer<V>(days);
        _returns = Array.ConvertAll(chains, _ => new double[_coefficients.HasMean ? days : 0]);
    }

    /// <summary>log λ; zero for normal errors.</summary>
    public AlignedBuffer<V> LogScales { get; }

    public void Load(int lane, ReadOnlySpan<double> returns, double scale)
    {
        Span<V> residuals = _residuals.Span;
        for (int t = 0; t < residuals.Length; t++)
        {
            Lanes.At(ref residuals[t], lane) = t < returns.Length ? ReturnLanes<V>.Narrow(returns[t] / scale) : 0;
        }

        if (_coefficients.HasMean)
        {
            returns.CopyTo(_returns[lane]);
            _residualsAreStale = true;
        }
    }

    /// <summary>Starts the scales' law, and the coefficients at their regression on a flat path.</summary>
    public void Start(in PathView<V> flat)
    {
        _scales?.Start();
        DrawCoefficients(flat);
    }

    /// <summary>Writes the returns that the path's sampler sees, (y − mean) / √λ.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Apply(ReturnLanes<V> returns)
    {
        RenewResiduals();
        Span<Day<V>> days = returns.Rewrite();
        Span<V> residuals = _residuals.Span;
        Span<V> logScales = LogScales.Span;
        for (int t = 0; t < days.Length; t++)
        {
            days[t].Return = residuals[t] * LaneMath.InverseVolatility(logScales[t]);
        }
    }

    public void Take(in PathView<V> view, in SweepPlan plan)
    {
        DrawCoefficients(view);
        if (_scales is not null)
        {
            Standardise(view);
            _scales.Take(_standard.Span, view.ShockPrecision, LogScales.Span, plan);
        }
    }

    private void DrawCoefficients(in PathView<V> view)
    {
        if (_coefficients.Count == 0)
        {
            return;
        }

        Standardise(view);
        for (int lane = 0; lane < _chains.Length; lane++)
        {
            double precision = Lanes.Get(view.ShockPrecision, lane);
            _coefficients.Take(_chains[lane], _returns[lane], lane, _standard.Span, _inverseVolatilities.Span, LogScales.Span, precision);
        }

        _residualsAreStale = _coefficients.HasMean;
    }

    /// <summary>
    /// Standardises the returns by the path. For each day it writes
    /// <code>
    /// inverse volatility = exp(−h/2)       Z = (y − mean) exp(−h/2)       ShockMean = E(ε | path) = ρη
    /// </code>
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Standardise(in PathView<V> view)
    {
        RenewResiduals();
        Span<StandardDay<V>> days = _standard.Span;
        Span<V> residuals = _residuals.Span;
        Span<V> inverseVolatilities = _inverseVolatilities.Span;
        V shockLoading = view.ShockLoading;
        for (int t = 0; t < days.Length; t++)
        {
            V inverseVolatility = LaneMath.InverseVolatility(view.Dynamics.Level + view.Path[t]);
            inverseVolatilities[t] = inverseVolatility;
            days[t].Z = residuals[t] * inverseVolatility;
            days[t].ShockMean = shockLoading * view.Shock(t);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void RenewResiduals()
    {
        Span<V> residuals = _residuals.Span;
        for (int lane = 0; _residualsAreStale && lane < _chains.Length; lane++)
        {
            _coefficients.WriteResiduals(_chains[lane], _returns[lane], lane, residuals);
        }

        _residualsAreStale = false;
    }
}
