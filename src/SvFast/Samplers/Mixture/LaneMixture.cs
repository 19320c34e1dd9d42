using System.Diagnostics;
using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Samplers;

/// <summary>A mixture table in each lane, with its coefficients laid out for the kernels.</summary>
internal sealed class LaneMixture<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<DensityTerms> _terms;
    private readonly AlignedBuffer<Line> _lines;
    private readonly LookupTable _mean, _precision, _level, _slope;
    private readonly NormalMixture _table;

    // One short table in every lane can be looked up by a permute. Any other is searched.
    private bool _canLookUp;

    public LaneMixture(NormalMixture table)
    {
        _table = table;
        _terms = new AlignedBuffer<DensityTerms>(table.Components.Count);
        _lines = new AlignedBuffer<Line>(table.Components.Count);
        for (int j = 0; j < Count; j++)
        {
            for (int lane = 0; lane < V.Count; lane++)
            {
                Set(lane, j, table.Components[j]);
            }

            if (Count <= LookupTable.Length)
            {
                Line line = _lines.Span[j];
                _mean[j] = Lanes.Get(line.Mean, 0);
                _precision[j] = Lanes.Get(line.Precision, 0);
                _level[j] = Lanes.Get(line.Level, 0);
                _slope[j] = Lanes.Get(line.Slope, 0);
            }
        }

        _canLookUp = Count <= LookupTable.Length;
    }

    public int Count => _table.Components.Count;

    public ReadOnlySpan<DensityTerms> Terms => _terms.Span;

    /// <summary>The multiple of ε by which the kernels tilt the components' log density.</summary>
    public V Tilt(V beta) => _table.Powers is null ? beta : 0f;

    public void Set(int lane, int index, MixtureComponent component)
    {
        Debug.Assert(component.Variance > 0, "A component's variance must be positive.");
        (double weight, double mean, double variance, double level, double slope) = component;
        double scale = LaneMath.BitsPerDeviate / Math.Sqrt(variance);
        ref DensityTerms terms = ref _terms.Span[index];
        ref Line line = ref _lines.Span[index];
        Lanes.At(ref terms.Scale, lane) = (float)scale;
        Lanes.At(ref terms.Offset, lane) = (float)(-scale * mean);
        Lanes.At(ref terms.Slope, lane) = (float)slope;
        Lanes.At(ref terms.Intercept, lane) = (float)component.Intercept;
        Lanes.At(ref terms.Base, lane) = (float)-Math.Log2(Math.Max(weight, 1e-300) / Math.Sqrt(variance));
        Lanes.At(ref line.Mean, lane) = (float)mean;
        Lanes.At(ref line.Precision, lane) = (float)(1 / variance);
        Lanes.At(ref line.Level, lane) = (float)level;
        Lanes.At(ref line.Slope, lane) = (float)slope;
        _canLookUp = false;
    }

    /// <summary>Gives a noncentral table the weights for a lane's β.</summary>
    public void SetBeta(int lane, double beta)
    {
        for (int j = 0; j < _table.Powers?.Length; j++)
        {
            MixtureComponent component = _table.Components[j];
            Set(lane, j, component with { Weight = component.Weight * Math.Pow(beta * beta, _table.Powers[j]) });
        }
    }

    /// <summary>Writes the linear model that holds given each day's component. A tilt moves the component's mean by β d B v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise(ReadOnlySpan<Day<V>> days, V beta, ReadOnlySpan<V> indicators, Span<LinearDay<V>> destination)
    {
        V tilt = Tilt(beta);
        bool canLookUp = _canLookUp;
        ReadOnlySpan<Line> lines = _lines.Span;
        for (int t = 0; t < days.Length; t++)
        {
            V indicator = indicators[t];
            V mean;
            V precision;
            V level;
            V slope;
            if (canLookUp)
            {
                mean = V.Lookup(_mean, indicator);
                precision = V.Lookup(_precision, indicator);
                level = V.Lookup(_level, indicator);
                slope = V.Lookup(_slope, indicator);
            }
            else
            {
                mean = lines[0].Mean;
                precision = lines[0].Precision;
                level = lines[0].Level;
                slope = lines[0].Slope;
                for (int j = 1; j < lines.Length; j++)
                {
                    V reached = V.LessThanInt(V.Int(j - 1), indicator);
                    mean = V.Select(reached, lines[j].Mean, mean);
                    precision = V.Select(reached, lines[j].Precision, precision);
                    level = V.Select(reached, lines[j].Level, level);
                    slope = V.Select(reached, lines[j].Slope, slope);
                }
            }

            ref readonly Day<V> day = ref days[t];
            ref LinearDay<V> linear = ref destination[t];
            V observed = day.Observed;
            V observation = (day.LogSquare - mean) & observed;
            V signedSlope = day.Sign * slope;
            linear.Observation = observation - (tilt * signedSlope / precision);
            linear.Precision = precision & observed;
            linear.Shock = V.MultiplyAdd(signedSlope, observation, day.Sign * level) - (beta & observed);
            linear.ShockSlope = signedSlope;
        }
    }

    /// <summary>
    /// A component's −log₂ density at e = log ε² is Base + (Scale e + Offset)², plus the leverage term, where |ε| ≈ Slope e + Intercept.
    /// </summary>
    internal struct DensityTerms
    {
        public V Scale, Offset, Slope, Intercept, Base;
    }

    private struct Line
    {
        public V Mean, Precision, Level, Slope;
    }
}
