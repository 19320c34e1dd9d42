using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>As many lanes as <see cref="Vector{T}"/> has: eight on AVX2 and, by default, on AVX-512; four on SSE and Arm.</summary>
internal readonly struct VectorLanes : ILanes<VectorLanes>
{
    private readonly Vector<float> _value;

    [MethodImpl(AggressiveInlining)]
    private VectorLanes(Vector<float> value) => _value = value;

    public static int Count => Vector<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator VectorLanes(float value) => new(Vector.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator +(VectorLanes left, VectorLanes right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator -(VectorLanes left, VectorLanes right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator -(VectorLanes value) => new(-value._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator *(VectorLanes left, VectorLanes right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator /(VectorLanes left, VectorLanes right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator &(VectorLanes left, VectorLanes right) => new(left._value & right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator ^(VectorLanes left, VectorLanes right) => new(left._value ^ right._value);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator <<(VectorLanes value, int count) => new(value._value << count);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes operator >>>(VectorLanes value, int count) => new(value._value >>> count);

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes MultiplyAdd(VectorLanes a, VectorLanes b, VectorLanes c) =>
        new(Vector.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Sqrt(VectorLanes value) => new(Vector.SquareRoot(value._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Min(VectorLanes left, VectorLanes right) => new(Vector.MinNative(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Max(VectorLanes left, VectorLanes right) => new(Vector.MaxNative(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes LessThan(VectorLanes left, VectorLanes right) => new(Vector.LessThan<float>(left._value, right._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Select(VectorLanes mask, VectorLanes whenSet, VectorLanes whenClear) =>
        new(Vector.ConditionalSelect(mask._value, whenSet._value, whenClear._value));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Int(int value) => new(Vector.AsVectorSingle(Vector.Create(value)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes AddInt(VectorLanes left, VectorLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(left._value) + Vector.AsVectorInt32(right._value)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes SubtractInt(VectorLanes left, VectorLanes right) =>
        new(Vector.AsVectorSingle(Vector.AsVectorInt32(left._value) - Vector.AsVectorInt32(right._value)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes LessThanInt(VectorLanes left, VectorLanes right) =>
        new(Vector.AsVectorSingle(Vector.LessThan(Vector.AsVectorInt32(left._value), Vector.AsVectorInt32(right._value))));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes IntToFloat(VectorLanes value) => new(Vector.ConvertToSingle(Vector.AsVectorInt32(value._value)));

    [MethodImpl(AggressiveInlining)]
    public static VectorLanes Lookup(in LookupTable table, VectorLanes index)
    {
        Vector<int> indices = Vector.AsVectorInt32(index._value);
        if (!Avx2.IsSupported || Count != Vector256<float>.Count)
        {
            return LookupEachLane(table, indices);
        }

        // A permute reaches eight entries; bit 3 of the index, moved to the sign, picks the half.
        Vector256<int> control = indices.AsVector256();
        Vector256<float> low = Avx2.PermuteVar8x32(Vector256.LoadUnsafe(in table[0]), control);
        Vector256<float> high = Avx2.PermuteVar8x32(Vector256.LoadUnsafe(in table[8]), control);
        return new(Avx.BlendVariable(low, high, (control << 28).AsSingle()).AsVector());
    }

    private static VectorLanes LookupEachLane(in LookupTable table, Vector<int> indices)
    {
        if (Count == Vector128<float>.Count)
        {
            return new(Vector128.Create(table[indices[0]], table[indices[1]], table[indices[2]], table[indices[3]]).AsVector());
        }

        Vector<float> result = default;
        for (int lane = 0; lane < Count; lane++)
        {
            result = result.WithElement(lane, table[indices[lane]]);
        }

        return new(result);
    }
}
