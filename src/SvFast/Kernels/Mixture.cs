using System.Runtime.CompilerServices;
using SvFast.Simd;

namespace SvFast.Kernels;

/// <summary>A mixture table, with its coefficients laid out for the kernels.</summary>
internal sealed class Mixture
{
    public const int MaxComponents = LookupTable.Length;

    /// <summary>√(log₂e / 2): a standard normal deviate times this, squared, is its cost in bits.</summary>
    public const float BitsPerDeviate = 0.8493218f;

    private readonly CostTerms[] _costs;
    private readonly LookupTable _mean, _precision, _level, _slope;

    public Mixture(MixtureComponent[] components)
    {
        Components = components;
        _costs = new CostTerms[components.Length];
        for (int j = 0; j < components.Length; j++)
        {
            (double weight, double mean, double variance, double level, double slope) = components[j];
            double scale = BitsPerDeviate / Math.Sqrt(variance), baseCost = -Math.Log2(weight / Math.Sqrt(variance));
            _costs[j] = new((float)scale, (float)(-scale * mean), (float)slope, (float)components[j].Intercept, (float)baseCost);
            (_mean[j], _precision[j], _level[j], _slope[j]) = ((float)mean, (float)(1 / variance), (float)level, (float)slope);
        }
    }

    public IReadOnlyList<MixtureComponent> Components { get; }

    public ReadOnlySpan<CostTerms> Costs => _costs;

    /// <summary>Writes the linear model that holds given each day's component.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Linearise<V>(ReadOnlySpan<Day<V>> days, ReadOnlySpan<V> indicators, Span<LinearDay<V>> destination)
        where V : unmanaged, ILanes<V>
    {
        for (int t = 0; t < days.Length; t++)
        {
            ref readonly Day<V> day = ref days[t];
            ref LinearDay<V> linear = ref destination[t];
            V indicator = indicators[t], observed = day.Observed;
            V observation = (day.LogSquare - V.Lookup(_mean, indicator)) & observed;
            V slope = day.Sign * V.Lookup(_slope, indicator);
            linear.Observation = observation;
            linear.Precision = V.Lookup(_precision, indicator) & observed;
            linear.Shock = V.MultiplyAdd(slope, observation, day.Sign * V.Lookup(_level, indicator));
            linear.ShockSlope = slope;
        }
    }

    /// <summary>
    /// A component's cost in bits at e = log ε² is Base + (Scale e + Offset)², plus the leverage term, where |ε| ≈ Slope e + Intercept.
    /// </summary>
    internal readonly record struct CostTerms(float Scale, float Offset, float Slope, float Intercept, float Base);
}
