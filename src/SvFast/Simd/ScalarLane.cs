using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>One lane, for machines without SIMD, where plain floats are far faster than an emulated vector.</summary>
internal readonly struct ScalarLane : ILanes<ScalarLane>
{
    private readonly float _value;

    [MethodImpl(AggressiveInlining)]
    private ScalarLane(float value) => _value = value;

    public static int Count => 1;

    private int Bits
    {
        [MethodImpl(AggressiveInlining)]
        get => BitConverter.SingleToInt32Bits(_value);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ScalarLane(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane left, ScalarLane right) => new(left._value + right._value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane left, ScalarLane right) => new(left._value - right._value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane value) => new(-value._value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator *(ScalarLane left, ScalarLane right) => new(left._value * right._value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator /(ScalarLane left, ScalarLane right) => new(left._value / right._value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator &(ScalarLane left, ScalarLane right) => Int(left.Bits & right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator ^(ScalarLane left, ScalarLane right) => Int(left.Bits ^ right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator <<(ScalarLane value, int count) => Int(value.Bits << count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator >>>(ScalarLane value, int count) => Int(value.Bits >>> count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane MultiplyAdd(ScalarLane a, ScalarLane b, ScalarLane c) =>
        new(float.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Sqrt(ScalarLane value) => new(MathF.Sqrt(value._value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Min(ScalarLane left, ScalarLane right) => left._value < right._value ? left : right;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Max(ScalarLane left, ScalarLane right) => left._value > right._value ? left : right;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane LessThan(ScalarLane left, ScalarLane right) => Int(-(left._value < right._value ? 1 : 0));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Select(ScalarLane mask, ScalarLane whenSet, ScalarLane whenClear) =>
        Int((mask.Bits & whenSet.Bits) | (~mask.Bits & whenClear.Bits));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Int(int value) => new(BitConverter.Int32BitsToSingle(value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane AddInt(ScalarLane left, ScalarLane right) => Int(left.Bits + right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane SubtractInt(ScalarLane left, ScalarLane right) => Int(left.Bits - right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane LessThanInt(ScalarLane left, ScalarLane right) => Int(-(left.Bits < right.Bits ? 1 : 0));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane IntToFloat(ScalarLane value) => new((float)value.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Lookup(in LookupTable table, ScalarLane index) => new(table[index.Bits]);
}
