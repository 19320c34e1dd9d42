using SvFast.Simd;

namespace SvFast.Benchmarks;

/// <summary>A lane that counts a kernel's operations, each of which is one vector instruction with AVX-512.</summary>
internal readonly record struct CountingLane(ScalarLane Value) : ILanes<CountingLane>
{
    public static long Operations { get; set; }

    public static int Count => 1;

    public static implicit operator CountingLane(float value) => new(value);

    public static CountingLane operator +(CountingLane left, CountingLane right) => Counted(left.Value + right.Value);

    public static CountingLane operator -(CountingLane left, CountingLane right) => Counted(left.Value - right.Value);

    public static CountingLane operator -(CountingLane value) => Counted(-value.Value);

    public static CountingLane operator *(CountingLane left, CountingLane right) => Counted(left.Value * right.Value);

    public static CountingLane operator /(CountingLane left, CountingLane right) => Counted(left.Value / right.Value);

    public static CountingLane operator &(CountingLane left, CountingLane right) => Counted(left.Value & right.Value);

    public static CountingLane operator ^(CountingLane left, CountingLane right) => Counted(left.Value ^ right.Value);

    public static CountingLane operator <<(CountingLane value, int count) => Counted(value.Value << count);

    public static CountingLane operator >>>(CountingLane value, int count) => Counted(value.Value >>> count);

    public static CountingLane MultiplyAdd(CountingLane a, CountingLane b, CountingLane c) =>
        Counted(ScalarLane.MultiplyAdd(a.Value, b.Value, c.Value));

    public static CountingLane Sqrt(CountingLane value) => Counted(ScalarLane.Sqrt(value.Value));

    public static CountingLane IntToFloat(CountingLane value) => Counted(ScalarLane.IntToFloat(value.Value));

    public static CountingLane Select(CountingLane mask, CountingLane whenSet, CountingLane whenClear) =>
        Counted(ScalarLane.Select(mask.Value, whenSet.Value, whenClear.Value));

    public static CountingLane Min(CountingLane left, CountingLane right) => Counted(ScalarLane.Min(left.Value, right.Value));

    public static CountingLane Max(CountingLane left, CountingLane right) => Counted(ScalarLane.Max(left.Value, right.Value));

    public static CountingLane LessThan(CountingLane left, CountingLane right) => Counted(ScalarLane.LessThan(left.Value, right.Value));

    public static CountingLane AddInt(CountingLane left, CountingLane right) => Counted(ScalarLane.AddInt(left.Value, right.Value));

    public static CountingLane SubtractInt(CountingLane left, CountingLane right) =>
        Counted(ScalarLane.SubtractInt(left.Value, right.Value));

    public static CountingLane LessThanInt(CountingLane left, CountingLane right) =>
        Counted(ScalarLane.LessThanInt(left.Value, right.Value));

    public static CountingLane Int(int value) => new(ScalarLane.Int(value));

    public static CountingLane Lookup(in LookupTable table, CountingLane index) => Counted(ScalarLane.Lookup(table, index.Value));

    private static CountingLane Counted(ScalarLane value)
    {
        Operations++;
        return new(value);
    }
}
