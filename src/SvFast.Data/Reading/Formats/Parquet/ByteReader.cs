namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>Takes bytes and numbers from the front of a buffer, and throws at its end.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private const int LongestVarint = 10;

    public ReadOnlyMemory<byte> Rest { get; private set; } = bytes;

    public ReadOnlyMemory<byte> Take(int count)
    {
        ReadOnlyMemory<byte> taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }

    /// <summary>Takes as many bytes as the four before them say.</summary>
    public ReadOnlyMemory<byte> TakeCounted() => Take(BitConverter.ToInt32(Take(sizeof(int)).Span));

    public byte Byte() => Take(1).Span[0];

    /// <summary>A number in groups of seven bits, the lowest first.</summary>
    public ulong Varint()
    {
        ReadOnlySpan<byte> rest = Rest.Span;
        ulong value = 0;
        for (int i = 0; i < LongestVarint; i++)
        {
            value |= (ulong)(rest[i] & 0x7F) << (7 * i);
            if (rest[i] < 0x80)
            {
                Take(i + 1);
                return value;
            }
        }

        throw new InvalidDataException("A number has no end.");
    }

    public int Count() => checked((int)Varint());

    /// <summary>A varint whose lowest bit is the sign.</summary>
    public long Zigzag()
    {
        ulong value = Varint();
        return (long)(value >> 1) ^ -(long)(value & 1);
    }
}
