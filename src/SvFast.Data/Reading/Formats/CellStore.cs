using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace SvFast.Data.Reading.Formats;

/// <summary>
/// A growing list of cells, packed end to end as UTF-8 or as doubles. A cell costs a byte and a half beside its content, where a string
/// of its own would cost over thirty.
/// </summary>
/// <param name="buffer">Where the cells go until it is full. A cell that is added may lie further on in the same buffer.</param>
internal sealed class CellStore(byte[] buffer)
{
    // The place of every eighth cell is kept, and the size of each in one byte. Two sizes stand for a double and for longer text.
    private const int GroupSize = 8, GroupsInPage = 512;
    private const byte Number = 254, LongText = 255;

    // Pages need no copying to grow. The first starts small, since a store may hold just one row.
    private readonly List<(int[] Starts, byte[] Sizes)> _pages = [];
    private readonly Dictionary<int, int> _longSizes = [];
    private byte[] _buffer = buffer;

    public int Count { get; private set; }

    public int Bytes { get; private set; }

    public string this[int index]
    {
        get
        {
            (int page, int place) = Math.DivRem(index, GroupSize * GroupsInPage);
            (int[] starts, byte[] sizes) = _pages[page];
            int start = starts[place / GroupSize];
            for (int back = place % GroupSize; back > 0; back--)
            {
                start += SizeOf(index - back, sizes[place - back]);
            }

            return sizes[place] == Number
                ? BitConverter.ToDouble(_buffer, start).ToString(CultureInfo.InvariantCulture)
                : Encoding.UTF8.GetString(_buffer, start, SizeOf(index, sizes[place]));
        }
    }

    public void Add(ReadOnlySpan<byte> utf8) => utf8.CopyTo(Append(utf8.Length, isNumber: false));

    public void Add(ReadOnlySpan<char> text) => Encoding.UTF8.GetBytes(text, Append(Encoding.UTF8.GetByteCount(text), isNumber: false));

    public void Add(double number) => MemoryMarshal.Write(Append(sizeof(double), isNumber: true), in number);

    private int SizeOf(int index, byte size) => size < Number ? size : size == Number ? sizeof(double) : _longSizes[index];

    private Span<byte> Append(int size, bool isNumber)
    {
        if (Bytes + size > _buffer.Length)
        {
            // The last step goes straight to the limit, so that two buffers of nearly that size are never held at once.
            int doubled = _buffer.Length > Limits.Bytes / 4 ? Limits.Bytes : 2 * _buffer.Length;
            byte[] larger = GC.AllocateUninitializedArray<byte>(Math.Max(Bytes + size, doubled));
            _buffer.AsSpan(0, Bytes).CopyTo(larger);
            _buffer = larger;
        }

        int place = Count % (GroupSize * GroupsInPage);
        if (place == 0)
        {
            int groups = Count == 0 ? 1 : GroupsInPage;
            _pages.Add((new int[groups], new byte[GroupSize * groups]));
        }
        else if (place == _pages[^1].Sizes.Length)
        {
            (int[] starts, byte[] sizes) = _pages[^1];
            Array.Resize(ref starts, 2 * starts.Length);
            Array.Resize(ref sizes, 2 * sizes.Length);
            _pages[^1] = (starts, sizes);
        }

        if (place % GroupSize == 0)
        {
            _pages[^1].Starts[place / GroupSize] = Bytes;
        }

        if (size >= Number)
        {
            _longSizes.Add(Count, size);
        }

        _pages[^1].Sizes[place] = isNumber ? Number : size >= Number ? LongText : (byte)size;
        Count++;
        Bytes += size;
        return _buffer.AsSpan(Bytes - size, size);
    }
}
