using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SvFast.Parameters;

namespace SvFast.Native.Interop;

/// <summary>Checks the caller's pointers, and lends it managed arrays that cannot move.</summary>
internal static unsafe class Pointers
{
    public static void* Required(void* pointer) =>
        pointer is null ? throw new ArgumentException("A pointer is NULL; give an address for every input and output.") : pointer;

    public static string ReadText(byte* text) => Marshal.PtrToStringUTF8((nint)Required(text))!;

    public static ReadOnlySpan<double> View(double* values, nuint count) =>
        count == 0 ? [] : new(Required(values), Guard.InRange(int.CreateSaturating(count), 0, Array.MaxLength, nameof(count)));

    public static Columns ReadMatrix(double* values, nuint rows, nuint columns) =>
        columns > 0 && (UInt128)Math.Max(rows, 1) * columns <= (UInt128)Array.MaxLength
            ? new(View(values, rows * columns).ToArray(), (int)columns)
            : throw Guard.Argument(
                nameof(columns), $"There are {rows} rows of {columns} columns; give a column or more, and under two billion numbers.");

    /// <summary>A copy, followed by a zero, that lasts as long as the <paramref name="holder"/> does.</summary>
    public static T* Pin<T>(ReadOnlySpan<T> values, out T[] holder)
        where T : unmanaged
    {
        holder = GC.AllocateArray<T>(values.Length + 1, pinned: true);
        values.CopyTo(holder);
        return AddressOf<T>(holder);
    }

    public static T* AddressOf<T>(ReadOnlySpan<T> pinned)
        where T : unmanaged => (T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(pinned));
}
