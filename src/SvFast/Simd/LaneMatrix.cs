using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Simd;

/// <summary>A square matrix in each lane, or a view of part of one, for the algebra between passes over the days.</summary>
internal readonly struct LaneMatrix<V>
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _buffer;
    private readonly int _start, _down, _across;

    public LaneMatrix(int size)
        : this(new(size * size), 0, size)
    {
    }

    /// <summary>A matrix that lies in part of a buffer.</summary>
    public LaneMatrix(AlignedBuffer<V> buffer, int start, int size)
        : this(buffer, start, size, size, 1)
    {
    }

    private LaneMatrix(AlignedBuffer<V> buffer, int start, int size, int down, int across)
    {
        _buffer = buffer;
        _start = start;
        Size = size;
        _down = down;
        _across = across;
    }

    public int Size { get; }

    /// <summary>The entries of a matrix that is not a view.</summary>
    public Span<V> Span
    {
        [MethodImpl(AggressiveInlining)]
        get => _buffer.Span.Slice(_start, Size * Size);
    }

    public LaneMatrix<V> Transposed => new(_buffer, _start, Size, _across, _down);

    public ref V this[int row, int column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref _buffer.Span[_start + (row * _down) + (column * _across)];
    }

    /// <summary>One of the four quarters.</summary>
    public LaneMatrix<V> Quarter(int row, int column) =>
        new(_buffer, _start + (Size / 2 * ((row * _down) + (column * _across))), Size / 2, _down, _across);

    [MethodImpl(AggressiveOptimization)]
    public LaneMatrix<V> Set(in LaneMatrix<V> source)
    {
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                this[i, j] = source[i, j];
            }
        }

        return this;
    }

    /// <summary>For a matrix that is not a view, nor one of the two factors.</summary>
    public LaneMatrix<V> SetProduct(in LaneMatrix<V> left, in LaneMatrix<V> right)
    {
        Debug.Assert(_down == Size && _across == 1, "A view's entries are not contiguous.");
        Span.Clear();
        return AddProduct(1f, left, right);
    }

    [MethodImpl(AggressiveOptimization)]
    public LaneMatrix<V> AddProduct(float multiple, in LaneMatrix<V> left, in LaneMatrix<V> right)
    {
        Debug.Assert(left.Size == Size && right.Size == Size, "The matrices must have the same size.");
        ReadOnlySpan<V> a = left._buffer.Span[left._start..];
        ReadOnlySpan<V> b = right._buffer.Span[right._start..];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j < Size; j++)
            {
                V sum = 0f;
                for (int k = 0; k < Size; k++)
                {
                    sum = V.MultiplyAdd(a[(i * left._down) + (k * left._across)], b[(k * right._down) + (j * right._across)], sum);
                }

                this[i, j] = V.MultiplyAdd(sum, multiple, this[i, j]);
            }
        }

        return this;
    }

    /// <summary>The inverse of another matrix, which is lower triangular. For a matrix that is not a view.</summary>
    [MethodImpl(AggressiveOptimization)]
    public LaneMatrix<V> SetInverse(in LaneMatrix<V> lower)
    {
        Debug.Assert(_down == Size && _across == 1, "A view's entries are not contiguous.");
        Span<V> entries = Span;
        entries.Clear();
        for (int i = 0; i < Size; i++)
        {
            Span<V> row = entries.Slice(i * Size, Size);
            row[i] = 1f / lower[i, i];
            for (int k = 0; k < i; k++)
            {
                LaneAlgebra.AddScaled<V>(-(lower[i, k] * row[i]), entries.Slice(k * Size, k + 1), row);
            }
        }

        return this;
    }

    /// <summary>Becomes its own Cholesky factor.</summary>
    public LaneMatrix<V> Factorise()
    {
        LaneAlgebra.Cholesky(Span, Size);
        return this;
    }
}
