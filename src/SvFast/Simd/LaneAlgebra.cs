using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>Small dense algebra with a problem in each lane. A matrix is square, row after row, and as wide as the vectors.</summary>
internal static class LaneAlgebra
{
    /// <summary>The least fraction of a diagonal entry that a pivot keeps. Rounding could otherwise make it negative.</summary>
    public const float LeastPivot = 1e-7f;

    [MethodImpl(AggressiveInlining)]
    public static V Dot<V>(ReadOnlySpan<V> left, ReadOnlySpan<V> right)
        where V : unmanaged, ILanes<V>
    {
        V sum = 0f;
        for (int i = 0; i < left.Length; i++)
        {
            sum = V.MultiplyAdd(left[i], right[i], sum);
        }

        return sum;
    }

    /// <summary>y += a x, over the length of x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled<V>(V a, ReadOnlySpan<V> x, Span<V> y)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < x.Length; i++)
        {
            y[i] = V.MultiplyAdd(a, x[i], y[i]);
        }
    }

    /// <summary>y += M x, reading only M's lower triangle if that is all it has.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddProduct<V>(ReadOnlySpan<V> matrix, ReadOnlySpan<V> x, Span<V> y, bool isLower)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] += Dot(matrix.Slice(i * x.Length, isLower ? i + 1 : x.Length), x);
        }
    }

    /// <summary>y += M′ x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddTransposedProduct<V>(ReadOnlySpan<V> matrix, ReadOnlySpan<V> x, Span<V> y, bool isLower)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < x.Length; i++)
        {
            AddScaled(x[i], matrix.Slice(i * y.Length, isLower ? i + 1 : y.Length), y);
        }
    }

    /// <summary>M += x y′.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddOuter<V>(ReadOnlySpan<V> x, ReadOnlySpan<V> y, Span<V> matrix, bool isLower)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < x.Length; i++)
        {
            AddScaled(x[i], isLower ? y[..(i + 1)] : y, matrix[(i * y.Length)..]);
        }
    }

    /// <summary>Replaces the lower triangle of a positive definite matrix by its Cholesky factor L, and the rest by zeros.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Cholesky<V>(Span<V> matrix, int size)
        where V : unmanaged, ILanes<V>
    {
        Debug.Assert(matrix.Length >= size * size, "The matrix must be square.");
        for (int i = 0; i < size; i++)
        {
            Span<V> row = matrix.Slice(i * size, size);
            SolveLower<V>(matrix, row[..i], size);
            row[i] = V.Sqrt(V.Max(row[i] - Dot<V>(row[..i], row), row[i] * LeastPivot));
            row[(i + 1)..].Clear();
        }
    }

    /// <summary>x ← L⁻¹ x, where the rows of L are <paramref name="size"/> apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SolveLower<V>(ReadOnlySpan<V> lower, Span<V> x, int size)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Dot(lower.Slice(i * size, i), x)) / lower[(i * size) + i];
        }
    }

    /// <summary>x ← L′⁻¹ x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void SolveUpper<V>(ReadOnlySpan<V> lower, Span<V> x)
        where V : unmanaged, ILanes<V>
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= lower[(i * x.Length) + i];
            AddScaled(-x[i], lower.Slice(i * x.Length, i), x);
        }
    }
}
