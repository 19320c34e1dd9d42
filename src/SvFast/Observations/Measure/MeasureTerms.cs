using System.Runtime.CompilerServices;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Observations;

/// <summary>The <see cref="MeasureEquation"/> with its parameters in each lane, for the filters and the guided sampler alike.</summary>
internal struct MeasureTerms<V>
    where V : unmanaged, ILanes<V>
{
    private V _sign, _size, _inverseNoise;

    /// <summary>m_bias − m_size / 2: the part of the log measure that is the same every day.</summary>
    public static double Level(in SvParameters parameters) =>
        parameters[Parameter.MeasureBias] - (parameters[Parameter.MeasureSize] * MeasureEquation.MeanSize);

    public void Set(int lane, in SvParameters parameters)
    {
        Lanes.At(ref _sign, lane) = (float)parameters[Parameter.MeasureSign];
        Lanes.At(ref _size, lane) = (float)parameters[Parameter.MeasureSize];
        Lanes.At(ref _inverseNoise, lane) = (float)(1 / parameters[Parameter.MeasureNoise]);
    }

    /// <summary>The noise u, where <paramref name="excess"/> is the log measure less its <see cref="Level"/> and less h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Noise(V excess, V z, V shock) =>
        (excess - V.MultiplyAdd(_size, LaneMath.Log(V.MultiplyAdd(z, z, 1f)), _sign * shock)) * _inverseNoise;
}
