namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>The encoding of a page's values, in the format's own numbering.</summary>
internal enum ValueEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    RunLength = 3,
    BitPacked = 4,
    DeltaBinaryPacked = 5,
    DeltaLengthByteArray = 6,
    DeltaByteArray = 7,
    RunLengthDictionary = 8,
    ByteStreamSplit = 9,
}

/// <summary>Decodes the values of a page one by one. Each is valid until the next is taken, and a page that has too few throws.</summary>
internal static class PageValues
{
    private static readonly ReadOnlyMemory<byte> FalseAndTrue = new byte[] { 0, 1 };

    public static bool IsKnown(ValueEncoding encoding) => encoding != ValueEncoding.BitPacked && Enum.IsDefined(encoding);

    /// <summary>The entries of a dictionary page, by their index.</summary>
    public static Func<int, ReadOnlyMemory<byte>> Dictionary(ReadOnlyMemory<byte> bytes, int count, ParquetColumn column)
    {
        if (column.Size > 0)
        {
            return index => bytes.Slice(checked(index * column.Size), column.Size);
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, bytes.Length / sizeof(int));
        int[] starts = new int[count + 1];
        for (int i = 0; i < count; i++)
        {
            starts[i + 1] = checked(starts[i] + sizeof(int) + (int)BitConverter.ToUInt32(bytes.Span[starts[i]..]));
        }

        return index => bytes[(starts[index] + sizeof(int))..starts[index + 1]];
    }

    public static IEnumerable<ReadOnlyMemory<byte>> Decode(
        ReadOnlyMemory<byte> bytes, Page page, ParquetColumn column, Func<int, ReadOnlyMemory<byte>>? dictionary) => page.Encoding switch
        {
            // A page of nothing but absent values may have no bytes, not even the header of its encoding.
            _ when bytes.IsEmpty => [],
            ValueEncoding.Plain when column.Type == PhysicalType.Boolean =>
                Enumerable.Range(0, page.Count).Select(i => FalseAndTrue.Slice((int)PackedIntegers.At(bytes.Span, i, 1), 1)),
            ValueEncoding.Plain => Plain(new(bytes), column.Size),
            ValueEncoding.RunLength =>
                PackedIntegers.Runs(new ByteReader(bytes).TakeCounted(), 1).Select(bit => FalseAndTrue.Slice(bit, 1)),
            ValueEncoding.DeltaBinaryPacked => DeltaIntegers(new(bytes), page.Count, column.Size),
            ValueEncoding.DeltaLengthByteArray => WithDeltaLengths(bytes, page.Count),
            ValueEncoding.DeltaByteArray => WithCommonPrefixes(bytes, page.Count),
            ValueEncoding.ByteStreamSplit => FromSplitStreams(bytes, column.Size),
            _ => PackedIntegers.Runs(bytes[1..], width: bytes.Span[0]).Select(dictionary!),
        };

    private static IEnumerable<ReadOnlyMemory<byte>> Plain(ByteReader reader, int size)
    {
        while (true)
        {
            yield return size > 0 ? reader.Take(size) : reader.TakeCounted();
        }
    }

    private static IEnumerable<ReadOnlyMemory<byte>> DeltaIntegers(ByteReader reader, int most, int size)
    {
        byte[] value = new byte[sizeof(long)];
        foreach (long number in PackedIntegers.Deltas(reader, most))
        {
            BitConverter.TryWriteBytes(value, number);
            yield return value.AsMemory(0, size);
        }
    }

    // All the lengths come first, and then all the values.
    private static IEnumerable<ReadOnlyMemory<byte>> WithDeltaLengths(ReadOnlyMemory<byte> bytes, int most)
    {
        ByteReader values = new(AfterDeltas(bytes, most));
        return PackedIntegers.Deltas(new(bytes), most).Select(length => values.Take((int)length));
    }

    // Each value repeats so many bytes of the one before. One byte more than is ever read is kept, which shows that it is too long.
    private static IEnumerable<ReadOnlyMemory<byte>> WithCommonPrefixes(ReadOnlyMemory<byte> bytes, int most)
    {
        byte[] value = new byte[ParquetColumn.LongestValue + 1];
        IEnumerable<ReadOnlyMemory<byte>> suffixes = WithDeltaLengths(AfterDeltas(bytes, most), most);
        foreach ((long prefix, ReadOnlyMemory<byte> suffix) in PackedIntegers.Deltas(new(bytes), most).Zip(suffixes))
        {
            int start = Math.Min((int)prefix, value.Length);
            int length = Math.Min(suffix.Length, value.Length - start);
            suffix[..length].CopyTo(value.AsMemory(start));
            yield return value.AsMemory(0, start + length);
        }
    }

    private static ReadOnlyMemory<byte> AfterDeltas(ReadOnlyMemory<byte> bytes, int most)
    {
        ByteReader reader = new(bytes);
        _ = PackedIntegers.Deltas(reader, most).LastOrDefault();
        return reader.Rest;
    }

    // The first bytes of all values come first, then their second bytes, and so on.
    private static IEnumerable<ReadOnlyMemory<byte>> FromSplitStreams(ReadOnlyMemory<byte> bytes, int size)
    {
        byte[] value = new byte[Math.Min(size, ParquetColumn.LongestValue + 1)];
        for (int i = 0, count = bytes.Length / size; i < count; i++)
        {
            for (int place = 0; place < value.Length; place++)
            {
                value[place] = bytes.Span[(place * count) + i];
            }

            yield return value;
        }
    }
}
