namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>
/// A structure in Thrift's compact protocol, in which Parquet writes its footer and its pages' headers. Only the places of its fields are
/// noted, and each is decoded when asked for, so that a large footer takes no memory beyond its bytes.
/// </summary>
internal sealed class ThriftStruct
{
    private const int HighestId = 20;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly (WireType Type, int Offset)[] _fields = new (WireType, int)[HighestId + 1];

    /// <summary>Reads the structure at the front of a reader, and leaves that after it.</summary>
    public ThriftStruct(ByteReader reader)
    {
        _bytes = reader.Rest;
        for (long id = 0; NextField(reader, ref id) is not WireType.Stop and var type;)
        {
            if (id is >= 0 and <= HighestId)
            {
                _fields[id] = (type, _bytes.Length - reader.Rest.Length);
            }

            SkipField(reader, type, depth: 0);
        }
    }

    private enum WireType : byte
    {
        Stop,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
        Uuid,
    }

    /// <summary>The field that a union has set; zero for one that is unknown here.</summary>
    public int Choice => Math.Max(0, Array.FindIndex(_fields, one => one.Type != WireType.Stop));

    public bool Has(int id) => _fields[id].Type != WireType.Stop;

    public bool? Flag(int id) => Has(id) ? _fields[id].Type == WireType.True : null;

    public long? Long(int id) => Has(id) ? At(id).Zigzag() : null;

    public int? Integer(int id) => checked((int?)Long(id));

    public string? Text(int id) =>
        Has(id) && At(id) is var reader ? System.Text.Encoding.UTF8.GetString(reader.Take(reader.Count()).Span) : null;

    public ThriftStruct? Struct(int id) => Has(id) ? new(At(id)) : null;

    public IEnumerable<ThriftStruct> Structs(int id)
    {
        ByteReader reader = At(id);
        for (int count = Has(id) ? ListHeader(reader).Count : 0; count > 0; count--)
        {
            yield return new(reader);
        }
    }

    // A field's id is given as a step from the one before, unless that is too large for four bits.
    private static WireType NextField(ByteReader reader, ref long id)
    {
        byte header = reader.Byte();
        id = header == 0 || header >> 4 > 0 ? id + (header >> 4) : reader.Zigzag();
        return (WireType)(header & 0x0F);
    }

    private static (WireType Type, int Count) ListHeader(ByteReader reader)
    {
        byte header = reader.Byte();
        return ((WireType)(header & 0x0F), header >> 4 == 0x0F ? reader.Count() : header >> 4);
    }

    // A field that is true or false says so by its type, and has no value to skip.
    private static void SkipField(ByteReader reader, WireType type, int depth)
    {
        if (type is not (WireType.True or WireType.False))
        {
            Skip(reader, type, depth);
        }
    }

    private static void Skip(ByteReader reader, WireType type, int depth)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(depth, Limits.Depth);
        switch (type)
        {
            case WireType.Int16 or WireType.Int32 or WireType.Int64:
                reader.Varint();
                break;
            case WireType.List or WireType.Set:
                for ((WireType element, int count) = ListHeader(reader); count > 0; count--)
                {
                    Skip(reader, element, depth + 1);
                }

                break;
            case WireType.Map:
                int pairs = reader.Count();
                for (int types = pairs > 0 ? reader.Byte() : 0; pairs > 0; pairs--)
                {
                    Skip(reader, (WireType)(types >> 4), depth + 1);
                    Skip(reader, (WireType)(types & 0x0F), depth + 1);
                }

                break;
            case WireType.Struct:
                for (long id = 0; NextField(reader, ref id) is not WireType.Stop and var field;)
                {
                    SkipField(reader, field, depth + 1);
                }

                break;
            default:
                reader.Take(type switch
                {
                    WireType.True or WireType.False or WireType.Byte => 1,
                    WireType.Double => sizeof(double),
                    WireType.Uuid => 16,
                    WireType.Binary => reader.Count(),
                    _ => throw new InvalidDataException("A field has no known type."),
                });
                break;
        }
    }

    private ByteReader At(int id) => new(_bytes[_fields[id].Offset..]);
}
