using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SvFast.Simd;

/// <summary>
/// A zeroed array that starts on a cache line, so no vector straddles two. It is pinned but managed: there is nothing to dispose.
/// </summary>
internal readonly struct AlignedBuffer<T>
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly byte[] _storage;
    private readonly int _offset;
    private readonly int _bytes;

    public AlignedBuffer(int length)
    {
        Debug.Assert(length >= 0, "A buffer's length cannot be negative.");
        _bytes = checked(length * Unsafe.SizeOf<T>());
        _storage = GC.AllocateArray<byte>(_bytes + CacheLine, pinned: true);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & (CacheLine - 1));
        Debug.Assert(Marshal.UnsafeAddrOfPinnedArrayElement(_storage, _offset) % CacheLine == 0, "The buffer must start on a cache line.");
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<byte, T>(_storage.AsSpan(_offset, _bytes));
    }
}
