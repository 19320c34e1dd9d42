namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>Parquet's ways of packing integers into few bits. Each is decoded only as far as it is read.</summary>
internal static class PackedIntegers
{
    /// <summary>Runs of one value mixed with runs of bit-packed values, in which levels and a dictionary's indices are written.</summary>
    public static IEnumerable<int> Runs(ReadOnlyMemory<byte> bytes, int width)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 32);
        ByteReader reader = new(bytes);
        while (true)
        {
            long header = checked((uint)reader.Varint());
            bool isPacked = header % 2 == 1;
            long count = isPacked ? 8 * (header / 2) : header / 2;
            ReadOnlyMemory<byte> run = isPacked ? TakeUpTo(reader, count * width / 8) : reader.Take((width + 7) / 8);
            int repeated = isPacked ? 0 : (int)At(run.Span, 0, width);
            for (long i = 0; i < count; i++)
            {
                yield return isPacked ? (int)At(run.Span, i, width) : repeated;
            }
        }
    }

    /// <summary>The levels of the earliest files.</summary>
    public static IEnumerable<int> HighBitFirst(ReadOnlyMemory<byte> bytes, int width)
    {
        for (long bit = 0; ;)
        {
            int value = 0;
            for (long end = bit + width; bit < end; bit++)
            {
                value = (value << 1) | ((bytes.Span[(int)(bit / 8)] >> (7 - (int)(bit % 8))) & 1);
            }

            yield return value;
        }
    }

    /// <summary>
    /// The delta encoding: a first value, and then blocks of steps above each block's smallest, in miniblocks of their own widths. After
    /// the last value, the reader is at what follows them.
    /// </summary>
    public static IEnumerable<long> Deltas(ByteReader reader, int most)
    {
        int blockSize = reader.Count();
        int miniblocks = reader.Count();
        int left = reader.Count();
        long value = reader.Zigzag();
        int miniblockSize = blockSize / miniblocks;
        ArgumentOutOfRangeException.ThrowIfZero(miniblockSize);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(left, most);
        if (left-- > 0)
        {
            yield return value;
        }

        while (left > 0)
        {
            long smallest = reader.Zigzag();
            ReadOnlyMemory<byte> widths = reader.Take(miniblocks);
            for (int miniblock = 0; miniblock < miniblocks && left > 0; miniblock++)
            {
                int width = widths.Span[miniblock];
                ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 64);
                ReadOnlyMemory<byte> steps = TakeUpTo(reader, (long)miniblockSize * width / 8);
                for (int i = 0; i < miniblockSize && left > 0; i++, left--)
                {
                    yield return value += smallest + (long)At(steps.Span, i, width);
                }
            }
        }
    }

    /// <summary>The value at an index among values of one width, lowest bit first.</summary>
    public static ulong At(ReadOnlySpan<byte> bytes, long index, int width)
    {
        long bit = index * width;
        ulong value = 0;
        for (int shift = -(int)(bit % 8), i = (int)(bit / 8); shift < width && width > 0; shift += 8, i++)
        {
            value |= shift < 0 ? (ulong)bytes[i] >> -shift : (ulong)bytes[i] << shift;
        }

        return width == 64 ? value : value & ((1UL << width) - 1);
    }

    // Some writers leave out the padding of a last group.
    private static ReadOnlyMemory<byte> TakeUpTo(ByteReader reader, long count) => reader.Take((int)Math.Min(count, reader.Rest.Length));
}
