using System.Runtime.CompilerServices;
using SvFast.Models;
using SvFast.Parameters;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Samplers;

/// <summary>
/// Draws β and the mean equation's coefficients together, given the path and the scales. That is a weighted regression:
/// <code>(y − mean) exp(−h/2) / √λ − β = ShockMean + N(0, 1 / precision)</code>
/// It runs a chain at a time in double precision, since regressors are often too near to collinear for floats.
/// </summary>
internal sealed class CoefficientStep
{
    private readonly MeanEquation _mean;
    private readonly Parameter[] _terms;
    private readonly Prior?[] _priors;

    public CoefficientStep(Specification model)
    {
        // β comes last, after the terms that the mean equation writes. A fixed coefficient has no prior.
        _mean = model.Mean;
        _terms = [.. model.Mean.Parameters, .. model.InMean ? [Parameter.Beta] : (Parameter[])[]];
        _priors = Array.ConvertAll(_terms, term => model.IsFixed(term) ? null : model.Priors[term]);
    }

    public int Count => _terms.Length;

    public bool HasMean => _mean.Count > 0;

    [MethodImpl(AggressiveOptimization)]
    public void WriteResiduals<V>(Chain chain, ReadOnlySpan<double> returns, int lane, Span<V> residuals)
        where V : unmanaged, ILanes<V>
    {
        Span<double> terms = stackalloc double[_mean.Count];
        Span<double> coefficients = stackalloc double[_mean.Count];
        for (int k = 0; k < coefficients.Length; k++)
        {
            coefficients[k] = chain.Current.Parameters[_terms[k]];
        }

        double inverseScale = Math.Exp(-chain.LogScale / 2);
        for (int t = 0; t < chain.Length; t++)
        {
            double residual = returns[t];
            _mean.WriteTerms(returns, t, terms);
            for (int k = 0; k < terms.Length; k++)
            {
                residual -= coefficients[k] * terms[k];
            }

            Lanes.At(ref residuals[t], lane) = ReturnLanes<V>.Narrow(residual * inverseScale);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Take<V>(
        Chain chain, ReadOnlySpan<double> returns, int lane, ReadOnlySpan<StandardDay<V>> days, ReadOnlySpan<V> inverseVolatilities,
        ReadOnlySpan<V> logScales, double precision)
        where V : unmanaged, ILanes<V>
    {
        // The normal equations of the change in the coefficients: the lower triangle of the information, and the score.
        int count = Count;
        Span<double> information = stackalloc double[count * count];
        Span<double> score = stackalloc double[count];
        Span<double> terms = stackalloc double[count];
        double inverseScale = Math.Exp(-chain.LogScale / 2);
        double beta = chain.Current.Parameters.Beta;
        for (int t = 0; t < chain.Length; t++)
        {
            double z = Lanes.Widen(Lanes.Get(days[t].Z, lane));
            double logScale = Lanes.Widen(Lanes.Get(logScales[t], lane));
            if (z == 0)
            {
                continue;
            }

            double inverseErrorScale = logScale == 0 ? 1 : Math.Exp(-logScale / 2);
            double residual = (z * inverseErrorScale) - beta - Lanes.Widen(Lanes.Get(days[t].ShockMean, lane));
            double weight = Lanes.Widen(Lanes.Get(inverseVolatilities[t], lane)) * inverseErrorScale * inverseScale;
            _mean.WriteTerms(returns, t, terms);
            for (int i = 0; i < count; i++)
            {
                double term = i < _mean.Count ? terms[i] * weight : 1;
                terms[i] = term;
                score[i] += term * residual;
                for (int j = 0; j <= i; j++)
                {
                    information[(i * count) + j] += term * terms[j];
                }
            }
        }

        Draw(chain, information, score, precision);
    }

    /// <summary>With information L L′, the change is L′⁻¹ (L⁻¹ score + a standard normal). Fixed coefficients are skipped.</summary>
    private void Draw(Chain chain, Span<double> factor, Span<double> change, double precision)
    {
        SvParameters drawn = chain.Current.Parameters;
        int count = Count;
        for (int i = 0; i < count; i++)
        {
            Span<double> row = factor.Slice(i * count, i + 1);
            if (_priors[i] is not { } prior)
            {
                row.Clear();
                row[i] = double.PositiveInfinity;
                change[i] = 0;
                continue;
            }

            double priorPrecision = 1 / (prior.Second * prior.Second);
            double pivot = (precision * row[i]) + priorPrecision;
            change[i] = (precision * change[i]) + (priorPrecision * (prior.First - drawn[_terms[i]]));
            for (int j = 0; j < i; j++)
            {
                row[j] *= precision;
                for (int k = 0; k < j; k++)
                {
                    row[j] -= row[k] * factor[(j * count) + k];
                }

                row[j] /= factor[(j * count) + j];
                pivot -= row[j] * row[j];
                change[i] -= row[j] * change[j];
            }

            row[i] = Math.Sqrt(pivot);
            change[i] /= row[i];
        }

        bool isWithinLimits = true;
        for (int i = count - 1; i >= 0; i--)
        {
            change[i] += chain.Random.NextNormal();
            for (int j = i + 1; j < count; j++)
            {
                change[i] -= factor[(j * count) + i] * change[j];
            }

            change[i] /= factor[(i * count) + i];
            drawn = drawn.With(_terms[i], drawn[_terms[i]] + change[i]);
            isWithinLimits &= _terms[i].Limits.Contains(drawn[_terms[i]]);
        }

        if (isWithinLimits)
        {
            chain.Current.Parameters = drawn;
        }
    }
}
