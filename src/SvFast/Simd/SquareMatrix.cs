using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>
/// A small dense matrix of doubles, with what Newton's method needs. No sum runs across lanes, so the bits are the same at any width, and
/// it costs a short run far less compilation than a general library. A symmetric matrix keeps only its lower triangle.
/// </summary>
internal sealed class SquareMatrix(int size)
{
    private readonly double[] _values = new double[size * size];

    public int Size => size;

    public ref double this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref _values[(column * size) + row];
    }

    /// <summary>target += multiple × source, with each product rounded before it is added.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddMultiple(Span<double> target, double multiple, ReadOnlySpan<double> source)
    {
        int i = 0;
        for (; i <= target.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(target[i..]) + (new Vector<double>(source[i..]) * multiple)).CopyTo(target[i..]);
        }

        for (; i < target.Length; i++)
        {
            target[i] += source[i] * multiple;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public Span<double> Column(int column) => _values.AsSpan(column * size, size);

    /// <summary>Adds weight × x x′ to a symmetric matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void AddOuterProduct(double weight, ReadOnlySpan<double> x)
    {
        for (int j = 0; j < size; j++)
        {
            AddMultiple(Column(j)[j..], weight * x[j], x[j..]);
        }
    }

    /// <summary>
    /// The lower triangular root of a symmetric matrix with <paramref name="ridge"/> added to its diagonal; null if it has none.
    /// </summary>
    public SquareMatrix? Cholesky(double ridge = 0)
    {
        SquareMatrix root = new(size);
        return TryCholesky(root, ridge) ? root : null;
    }

    /// <summary>Writes that root to the lower triangle of another matrix, and returns whether there is one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool TryCholesky(SquareMatrix root, double ridge = 0)
    {
        for (int j = 0; j < size; j++)
        {
            Span<double> column = root.Column(j)[j..];
            Column(j)[j..].CopyTo(column);
            column[0] += ridge;
            for (int k = 0; k < j; k++)
            {
                AddMultiple(column, -root[j, k], root.Column(k)[j..]);
            }

            if (!(column[0] > 0 && double.IsFinite(column[0])))
            {
                return false;
            }

            double pivot = Math.Sqrt(column[0]);
            foreach (ref double entry in column)
            {
                entry /= pivot;
            }
        }

        return true;
    }

    /// <summary>Adds this matrix times x to <paramref name="sum"/>.</summary>
    public void AddProduct(ReadOnlySpan<double> x, Span<double> sum)
    {
        for (int j = 0; j < size; j++)
        {
            AddMultiple(sum, x[j], Column(j));
        }
    }

    /// <summary>Replaces x by L⁻¹ x, where this is a lower triangular L.</summary>
    public void SolveLower(Span<double> x)
    {
        for (int j = 0; j < size; j++)
        {
            x[j] /= this[j, j];
            AddMultiple(x[(j + 1)..], -x[j], Column(j)[(j + 1)..]);
        }
    }

    /// <summary>Replaces x by L′⁻¹ x.</summary>
    public void SolveLowerTransposed(Span<double> x)
    {
        for (int j = size - 1; j >= 0; j--)
        {
            double rest = x[j];
            for (int i = j + 1; i < size; i++)
            {
                rest -= this[i, j] * x[i];
            }

            x[j] = rest / this[j, j];
        }
    }
}
