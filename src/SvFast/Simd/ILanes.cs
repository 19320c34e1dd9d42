namespace SvFast.Simd;

/// <summary>
/// One single-precision number per chain. Kernels are written once against this interface, and the JIT compiles a copy per width.
/// </summary>
/// <remarks>
/// Every operation is correctly rounded and keeps to its own lane, so a chain gets the same bits at any width and beside any neighbours.
/// Members named <c>Int</c>, and the bitwise operators, read the same 32 bits as an integer. A mask is all ones or all zeros.
/// </remarks>
internal interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    static abstract implicit operator V(float value);

    static abstract V operator +(V left, V right);

    static abstract V operator -(V left, V right);

    /// <summary>Flips the sign bit, of a zero too.</summary>
    static abstract V operator -(V value);

    static abstract V operator *(V left, V right);

    static abstract V operator /(V left, V right);

    static abstract V operator &(V left, V right);

    static abstract V operator ^(V left, V right);

    static abstract V operator <<(V value, int count);

    static abstract V operator >>>(V value, int count);

    /// <summary>a b + c, rounded once where the hardware can and twice where it cannot.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    static abstract V Sqrt(V value);

    /// <summary>The smaller of two numbers; unspecified for NaN.</summary>
    static abstract V Min(V left, V right);

    /// <summary>The larger of two numbers; unspecified for NaN.</summary>
    static abstract V Max(V left, V right);

    static abstract V LessThan(V left, V right);

    static abstract V Select(V mask, V whenSet, V whenClear);

    static abstract V Int(int value);

    static abstract V AddInt(V left, V right);

    static abstract V SubtractInt(V left, V right);

    /// <summary>Integer comparison, which also orders non-negative floats and runs on ports that the multipliers leave free.</summary>
    static abstract V LessThanInt(V left, V right);

    static abstract V IntToFloat(V value);

    /// <summary><c>table[index]</c> for an integer index from 0 to 15.</summary>
    static abstract V Lookup(in LookupTable table, V index);
}
