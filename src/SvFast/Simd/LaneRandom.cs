using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>
/// xoshiro128+ (Blackman and Vigna, 2021), a stream per lane. Its weak lowest bits are never used.
/// </summary>
/// <remarks>
/// A lane is seeded afresh for each fill, and filling leaves the state as it was. The first numbers of a fill therefore do not depend
/// on the length of any fill, which is set by the longest series in the vector.
/// </remarks>
internal struct LaneRandom<V>
    where V : unmanaged, ILanes<V>
{
    private V _s0, _s1, _s2, _s3;

    /// <summary>Seeds every lane from one source.</summary>
    public static LaneRandom<V> From(RandomStream source)
    {
        LaneRandom<V> random = default;
        for (int lane = 0; lane < V.Count; lane++)
        {
            random.Seed(lane, source);
        }

        return random;
    }

    public void Seed(int lane, RandomStream source)
    {
        ulong first = source.NextBits();
        ulong second = source.NextBits();
        Lanes.IntAt(ref _s0, lane) = (int)first;
        Lanes.IntAt(ref _s1, lane) = (int)(first >> 32);
        Lanes.IntAt(ref _s2, lane) = (int)second;
        Lanes.IntAt(ref _s3, lane) = (int)(second >> 32);
    }

    /// <summary>Uniforms on the open interval (0, 1), at the midpoints of 2^23 equal cells.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void FillUniform(Span<V> destination)
    {
        V s0 = _s0;
        V s1 = _s1;
        V s2 = _s2;
        V s3 = _s3;
        foreach (ref V value in destination)
        {
            value = Uniform(Next(ref s0, ref s1, ref s2, ref s3));
        }
    }

    /// <summary>Standard normals by Box and Muller's method. The radius takes 31 bits, so the tails reach 6.6.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void FillNormal(Span<V> destination)
    {
        LaneRandom<V> copy = this;
        copy.NextNormals(destination);
    }

    /// <summary>The same, but the streams move on, so that a long run of normals can be made a tile at a time.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void NextNormals(Span<V> destination)
    {
        const float Cell = 1f / (1L << 31);
        V s0 = _s0;
        V s1 = _s1;
        V s2 = _s2;
        V s3 = _s3;
        for (int i = 0; i < destination.Length; i += 2)
        {
            V tail = V.MultiplyAdd(V.IntToFloat(Next(ref s0, ref s1, ref s2, ref s3) >>> 1), Cell, Cell / 2);
            V radius = V.Sqrt(LaneMath.Log(tail) * -2f);

            // An angle on the right half of the circle, and a spare bit to mirror it to the left.
            V bits = Next(ref s0, ref s1, ref s2, ref s3);
            V angle = Uniform(bits) - 0.5f;
            V mirror = (bits << 23) & V.Int(int.MinValue);
            destination[i] = radius * LaneMath.SinPi(angle);
            if (i + 1 < destination.Length)
            {
                destination[i + 1] = (radius * LaneMath.CosPi(angle)) ^ mirror;
            }
        }

        _s0 = s0;
        _s1 = s1;
        _s2 = s2;
        _s3 = s3;
    }

    [MethodImpl(AggressiveInlining)]
    private static V Uniform(V bits)
    {
        const float Cell = 1f / (1 << 23);
        return V.MultiplyAdd(V.IntToFloat(bits >>> 9), Cell, Cell / 2);
    }

    [MethodImpl(AggressiveInlining)]
    private static V Next(ref V s0, ref V s1, ref V s2, ref V s3)
    {
        V result = V.AddInt(s0, s3);
        V shifted = s1 << 9;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 11) ^ (s3 >>> 21);
        return result;
    }
}
