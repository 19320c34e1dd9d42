using System.Runtime.CompilerServices;
using SvFast.Observations;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate.Factor;

/// <summary>
/// Makes the moves of the factors exact where their errors are not normal. Each such move is made as if a factor's row of
/// <see cref="FactorDays{V}"/> were its prior, and is then weighted by the true prior over the one that the row stands for.
/// </summary>
/// <remarks>
/// Given the path, a factor's shock ε is N(ρη, 1 − ρ²), and the factor is its volatility times z(ε). Its row stands for a Student-t law
/// with about that centre and spread, as a normal given a latent scale. The t's tails are the heavier, so the weights are bounded.
/// </remarks>
internal abstract class FactorErrors<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Reads a factor's path from its row, which must have just been written as for normal errors.</summary>
    public abstract void ReadPath(int factor, in SvParameters parameters);

    /// <summary>
    /// Judges f(target) ← f(target) + c f(source), as proposed under normal errors, and makes that change if it is accepted.
    /// </summary>
    public abstract bool TryShear(int target, int source, float c, RandomStream random);

    /// <summary>Draws the latent scales given the factors, and writes the factors' rows given those scales.</summary>
    public abstract void DrawScales(RandomStream random);

    /// <summary>−2 times the log weight of the factors on a vector of days, less a constant.</summary>
    public abstract V Deviance(int vector, ReadOnlySpan<V> factors);

    /// <summary>Proposes each day's factors from their normal law given the rows, and accepts or refuses them day by day.</summary>
    public abstract void DrawFactors(RandomStream random);
}

internal sealed class FactorErrors<V, TTransform>(FactorDays<V> days, int length, int series, int factors) : FactorErrors<V>
    where V : unmanaged, ILanes<V>
    where TTransform : unmanaged, IErrorTransform<V>
{
    // Odd, so that the inverse of a scale, which is gamma with shape (ν + 1) / 2, is a sum of exponentials.
    private const int DegreesOfFreedom = 7, Exponentials = (DegreesOfFreedom + 1) / 2;

    // The t's scale over the spread of the factor's law at its centre.
    private const float Narrowing = 0.95f;

    private readonly int _vectors = FactorDays<V>.Vectors(length);
    private readonly AlignedBuffer<Day> _days = new(FactorDays<V>.Vectors(length) * factors);
    private readonly AlignedBuffer<V> _before = new(FactorDays<V>.Vectors(length) * factors);
    private readonly AlignedBuffer<V> _uniforms = new(FactorDays<V>.Vectors(length)), _products = new(FactorDays<V>.Vectors(length));
    private readonly AlignedBuffer<ScalarLane> _stream = new(length);
    private readonly AlignedBuffer<TTransform> _transforms = new(factors);
    private readonly float[] _precisions = new float[factors];
    private readonly StripedSums<V> _sum = new(1);

    [MethodImpl(AggressiveOptimization)]
    public override void ReadPath(int factor, in SvParameters parameters)
    {
        TTransform transform = ErrorTransforms.Broadcast<V, TTransform>(parameters);
        float variance = (float)(1 - (parameters.Rho * parameters.Rho));
        _transforms.Span[factor] = transform;
        _precisions[factor] = 1 / variance;
        for (int v = 0; v < _vectors; v++)
        {
            ref readonly FactorDays<V>.Cell cell = ref days.CellAt(series + factor, v);
            ref Day day = ref _days.Span[(v * factors) + factor];
            day.IsDay = V.LessThan(0f, cell.Weight);
            day.InverseVolatility = V.Sqrt(cell.Weight * variance);
            day.ShockMean = cell.Mean * day.InverseVolatility;
            day.Centre = transform.Error(day.ShockMean, out V slope);
            day.InverseScale = 1f / (slope * (Narrowing * MathF.Sqrt(variance)));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override bool TryShear(int target, int source, float c, RandomStream random)
    {
        _sum.Clear();
        for (int v = 0; v < _vectors; v++)
        {
            Span<V> f = days.FactorsAt(v);
            ref readonly Day day = ref _days.Span[(v * factors) + target];
            V before = f[target] * day.InverseVolatility;
            V after = V.MultiplyAdd(c, f[source], f[target]) * day.InverseVolatility;
            V normal = (after - before) * (after + before - day.ShockMean - day.ShockMean) * _precisions[target];
            _sum.Add(0, v, (ExactDeviance(target, day, after) - ExactDeviance(target, day, before) - normal) & day.IsDay);
        }

        if (!random.Accepts(-_sum.Total(0) / 2))
        {
            return false;
        }

        for (int v = 0; v < _vectors; v++)
        {
            Span<V> f = days.FactorsAt(v);
            f[target] = V.MultiplyAdd(c, f[source], f[target]);
        }

        return true;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void DrawScales(RandomStream random)
    {
        Span<V> products = _products.Span;
        for (int j = 0; j < factors; j++)
        {
            products.Fill(1f);
            for (int k = 0; k < Exponentials; k++)
            {
                ReadOnlySpan<V> uniforms = DrawUniforms(random);
                for (int v = 0; v < products.Length; v++)
                {
                    products[v] *= uniforms[v];
                }
            }

            for (int v = 0; v < products.Length; v++)
            {
                ref readonly Day day = ref _days.Span[(v * factors) + j];
                V distance = ((days.FactorsAt(v)[j] * day.InverseVolatility) - day.Centre) * day.InverseScale;
                V precision = LaneMath.Log(products[v]) * -2f / V.MultiplyAdd(distance, distance, DegreesOfFreedom);
                V root = day.InverseScale * day.InverseVolatility;
                days.Replace(series + j, v, (day.Centre / day.InverseVolatility) & day.IsDay, (precision * root * root) & day.IsDay);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override V Deviance(int vector, ReadOnlySpan<V> factors)
    {
        V sum = 0f;
        for (int j = 0; j < factors.Length; j++)
        {
            ref readonly Day day = ref _days.Span[(vector * factors.Length) + j];
            V z = factors[j] * day.InverseVolatility;
            V distance = (z - day.Centre) * day.InverseScale;
            V student = LaneMath.Log(V.MultiplyAdd(distance * distance, 1f / DegreesOfFreedom, 1f)) * (DegreesOfFreedom + 1);
            sum += (ExactDeviance(j, day, z) - student) & day.IsDay;
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void DrawFactors(RandomStream random)
    {
        for (int v = 0; v < _vectors; v++)
        {
            days.FactorsAt(v).CopyTo(_before.Span[(v * factors)..]);
        }

        days.DrawFactors(random);
        ReadOnlySpan<V> uniforms = DrawUniforms(random);
        for (int v = 0; v < _vectors; v++)
        {
            Span<V> proposed = days.FactorsAt(v);
            ReadOnlySpan<V> before = _before.Span.Slice(v * factors, factors);
            V accepted = LaneMath.Accepts((Deviance(v, before) - Deviance(v, proposed)) * 0.5f, uniforms[v]);
            Lanes.CopyWhere(accepted ^ V.Int(-1), before, proposed);
        }
    }

    /// <summary>−2 log of the density of a factor's error z given the path, less a constant.</summary>
    [MethodImpl(AggressiveInlining)]
    private V ExactDeviance(int factor, in Day day, V z)
    {
        V marginal = _transforms.Span[factor].Deviance(z, 0f, out V shock);
        V surprise = shock - day.ShockMean;
        return V.MultiplyAdd(surprise * surprise, _precisions[factor], marginal - (shock * shock));
    }

    /// <summary>A uniform for each day, from one stream so that it does not depend on the width.</summary>
    private ReadOnlySpan<V> DrawUniforms(RandomStream random)
    {
        LaneRandom<ScalarLane>.From(random).FillUniform(_stream.Span);
        Lanes.Floats(_stream.Span).CopyTo(Lanes.Floats(_uniforms.Span));
        return _uniforms.Span;
    }

    /// <summary>One factor on a vector of days. <see cref="IsDay"/> masks off the padding.</summary>
    private struct Day
    {
        public V IsDay, InverseVolatility;

        /// <summary>ρη.</summary>
        public V ShockMean;

        /// <summary>Those of the t law, for the error z.</summary>
        public V Centre, InverseScale;
    }
}
