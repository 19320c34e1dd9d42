using System.IO.Hashing;

namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>A page of a column chunk, still packed. The numbers of its fields are those of the specification's PageHeader.</summary>
internal sealed class Page
{
    private const int TypeField = 1, UnpackedSizeField = 2, PackedSizeField = 3, ChecksumField = 4;
    private const int DataHeaderField = 5, DictionaryHeaderField = 7, SecondDataHeaderField = 8;
    private const int Data = 0, Dictionary = 2, SecondData = 3;

    private readonly int _type;
    private readonly int? _checksum;
    private readonly ThriftStruct? _details;
    private readonly ReadOnlyMemory<byte> _body;

    /// <summary>Takes the page at the front of a reader.</summary>
    public Page(ByteReader reader)
    {
        int before = reader.Rest.Length;
        ThriftStruct header = new(reader);
        _type = header.Integer(TypeField)!.Value;
        _checksum = header.Integer(ChecksumField);
        _details = header.Struct(_type switch { Data => DataHeaderField, Dictionary => DictionaryHeaderField, _ => SecondDataHeaderField });
        _body = reader.Take(header.Integer(PackedSizeField)!.Value);
        StoredSize = before - reader.Rest.Length;
        UnpackedSize = header.Integer(UnpackedSizeField)!.Value;
        Count = IsDictionary || IsData ? _details!.Integer(1)!.Value : 0;
        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(Count, UnpackedSize));
    }

    public bool IsDictionary => _type == Dictionary;

    public bool IsData => _type is Data or SecondData;

    /// <summary>The number of entries of a dictionary, or of values, absent ones included.</summary>
    public int Count { get; }

    /// <summary>The bytes that it takes in the file, with its header.</summary>
    public int StoredSize { get; }

    public int UnpackedSize { get; }

    public ValueEncoding Encoding => (ValueEncoding)_details!.Integer(_type == SecondData ? 4 : 2)!;

    /// <summary>The encoded values, and the definition level of each row, which is zero in a column that has no levels.</summary>
    public (ReadOnlyMemory<byte> Values, IEnumerable<int> Levels) Unpack(Codec codec, int presentLevel)
    {
        if (_checksum is { } checksum && (int)Crc32.HashToUInt32(_body.Span) != checksum)
        {
            throw new InvalidDataException("A page's checksum does not match.");
        }

        int width = 32 - int.LeadingZeroCount(presentLevel);
        IEnumerable<int> Levels(ReadOnlyMemory<byte> runs) => width == 0 ? Enumerable.Repeat(0, Count) : PackedIntegers.Runs(runs, width);
        if (_type == SecondData)
        {
            // The levels of the second version lie unpacked before the values, which alone may be packed.
            const int DefinitionSizeField = 5, RepetitionSizeField = 6, IsPackedField = 7;
            int start = _details!.Integer(RepetitionSizeField) ?? 0;
            int end = start + (_details.Integer(DefinitionSizeField) ?? 0);
            codec = _details.Flag(IsPackedField) == false ? Codec.None : codec;
            return (Codecs.Unpack(codec, _body[end..], UnpackedSize - end), Levels(_body[start..end]));
        }

        const int LevelEncodingField = 3;
        ByteReader content = new(Codecs.Unpack(codec, _body, UnpackedSize));
        IEnumerable<int> levels = IsDictionary || width == 0 ? Levels(default)
            : (ValueEncoding?)_details!.Integer(LevelEncodingField) == ValueEncoding.BitPacked
                ? PackedIntegers.HighBitFirst(content.Take(checked((Count * width) + 7) / 8), width)
                : Levels(content.TakeCounted());
        return (content.Rest, levels);
    }
}
