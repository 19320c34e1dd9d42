using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;

namespace SvFast.Diagnostics;

/// <summary>The mean autocovariance of some chains, with divisor n, worked out lag by lag as far as it is asked for.</summary>
internal sealed class Autocovariance
{
    // Chains that mix well are done within a few dozen lags, far sooner than by Fourier transform. Slow ones would take quadratic time.
    private const int DirectLags = 400;

    private readonly ChainMatrix _centred;
    private double[]? _allLags;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Autocovariance(ChainMatrix draws)
    {
        _centred = new(new double[draws.Values.Length], draws.Chains);
        for (int c = 0, i = 0; c < draws.Chains; c++)
        {
            double mean = Moments.Mean(draws[c]);
            foreach (double value in draws[c])
            {
                _centred.Values[i++] = value - mean;
            }
        }
    }

    public double this[int lag] => (lag < DirectLags ? Direct(lag) : (_allLags ??= Transformed())[lag]) / _centred.Values.Length;

    // Four running sums in a fixed order: a library's vectorised dot product would round differently at each width.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direct(int lag)
    {
        double a = 0, b = 0, c = 0, d = 0;
        for (int chain = 0; chain < _centred.Chains; chain++)
        {
            ReadOnlySpan<double> early = _centred[chain];
            ReadOnlySpan<double> late = early[lag..];
            int i = 0;
            for (; i + 3 < late.Length; i += 4)
            {
                a = a + (early[i] * late[i]);
                b = b + (early[i + 1] * late[i + 1]);
                c = c + (early[i + 2] * late[i + 2]);
                d = d + (early[i + 3] * late[i + 3]);
            }

            for (; i < late.Length; i++)
            {
                a += early[i] * late[i];
            }
        }

        return a + b + c + d;
    }

    private double[] Transformed()
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * _centred.Length));
        Complex[] signal = new Complex[size];
        Complex[] power = new Complex[size];
        for (int chain = 0; chain < _centred.Chains; chain++)
        {
            ReadOnlySpan<double> values = _centred[chain];
            for (int i = 0; i < size; i++)
            {
                signal[i] = i < values.Length ? values[i] : 0;
            }

            Fourier.Forward(signal, FourierOptions.AsymmetricScaling);
            for (int i = 0; i < size; i++)
            {
                power[i] += signal[i] * Complex.Conjugate(signal[i]);
            }
        }

        Fourier.Inverse(power, FourierOptions.AsymmetricScaling);
        return Array.ConvertAll(power, value => value.Real);
    }
}
