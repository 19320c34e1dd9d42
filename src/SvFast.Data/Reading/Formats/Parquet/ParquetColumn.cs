using System.Globalization;
using System.Numerics;

namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>How a column's values are stored, in the format's own numbering.</summary>
internal enum PhysicalType
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    ByteArray,
    FixedLengthByteArray,
}

/// <summary>A column of a Parquet file: how its values are stored, what they mean, and how they become cells.</summary>
internal sealed class ParquetColumn
{
    /// <summary>What stands for a value that is too long to be a date, a number or a name, or that is not text.</summary>
    public const string Placeholder = "(not read)";

    /// <summary>The most bytes of a value that are looked at.</summary>
    public const int LongestValue = 256;

    private const long NanosecondsPerMillisecond = 1_000_000, NanosecondsPerMicrosecond = 1000;
    private const long NanosecondsPerDay = TimeSpan.TicksPerDay * TimeSpan.NanosecondsPerTick;
    private const long JulianDayOfEpoch = 2_440_588;

    private readonly Meaning _meaning;

    // A decimal's number of digits after the point, or the nanoseconds in the unit of a date or a time.
    private readonly long _scale;

    /// <summary>Reads an element of the schema that is a leaf.</summary>
    public ParquetColumn(ThriftStruct element)
    {
        const int TypeField = 1, LengthField = 2, ConvertedTypeField = 6, ScaleField = 7, LogicalTypeField = 10;
        Type = (PhysicalType)element.Integer(TypeField)!;
        Size = Type switch
        {
            PhysicalType.Boolean => 1,
            PhysicalType.Int32 or PhysicalType.Float => sizeof(int),
            PhysicalType.Int64 or PhysicalType.Double => sizeof(long),
            PhysicalType.Int96 => sizeof(long) + sizeof(int),
            PhysicalType.ByteArray => 0,
            PhysicalType.FixedLengthByteArray when element.Integer(LengthField) is > 0 and int length => length,
            _ => throw new InvalidDataException("A column has no known type."),
        };
        (_meaning, _scale, IsUtc) = element.Struct(LogicalTypeField) is { Choice: > 0 } logical
            ? OfLogicalType(logical)
            : OfConvertedType(element.Integer(ConvertedTypeField), element.Integer(ScaleField) ?? 0);
    }

    private enum Meaning
    {
        AsStored,
        Unsigned,
        Decimal,
        Float16,
        Instant,
        Time,
        Identifier,
        Opaque,
    }

    /// <summary>Its name, after those of any structures that it lies in.</summary>
    public required string Name { get; init; }

    /// <summary>Its place among all the leaves of the schema, which is that of its chunk in each row group.</summary>
    public required int Index { get; init; }

    public required bool IsNested { get; init; }

    /// <summary>The definition level of a value that is present: the number of optional fields on the way to it.</summary>
    public required int PresentLevel { get; init; }

    public PhysicalType Type { get; }

    /// <summary>The bytes of a value; zero if that varies.</summary>
    public int Size { get; }

    /// <summary>Whether it has instants that are given in UTC, rather than as some clock showed them.</summary>
    public bool IsUtc { get; }

    public bool IsNumber => _meaning is Meaning.Unsigned or Meaning.Decimal or Meaning.Float16
        || (_meaning == Meaning.AsStored && Type is PhysicalType.Int32 or PhysicalType.Int64 or PhysicalType.Float or PhysicalType.Double);

    /// <summary>Adds a value, which is given as the plain encoding has it, less any length.</summary>
    public void AddTo(RowCollector cells, ReadOnlySpan<byte> value)
    {
        switch (_meaning, Type)
        {
            case (Meaning.Opaque, _):
            case var _ when value.Length > LongestValue:
                cells.Add(Placeholder);
                break;
            case (Meaning.Decimal, _):
                AddDecimal(cells, new BigInteger(value, isBigEndian: Type >= PhysicalType.ByteArray));
                break;
            case (Meaning.Float16, _):
                AddShort(cells, BitConverter.ToHalf(value));
                break;
            case (Meaning.Instant, _):
                AddInstant(cells, (Int128)Integer(value) * _scale);
                break;
            case (Meaning.Time, _):
                cells.Add(new TimeOnly(Integer(value) * _scale % NanosecondsPerDay / TimeSpan.NanosecondsPerTick));
                break;
            case (Meaning.Identifier, _):
                cells.Add(new Guid(value, bigEndian: true).ToString());
                break;
            case (Meaning.Unsigned, _):
                cells.AddInteger(value.Length == sizeof(uint) ? BitConverter.ToUInt32(value) : BitConverter.ToUInt64(value));
                break;
            case (_, PhysicalType.Boolean):
                cells.Add(value[0] == 0 ? bool.FalseString : bool.TrueString);
                break;
            case (_, PhysicalType.Int32 or PhysicalType.Int64):
                cells.AddInteger(Integer(value));
                break;
            case (_, PhysicalType.Int96):
                // The nanoseconds of the day, and then its Julian number.
                Int128 days = Integer(value[sizeof(long)..]) - JulianDayOfEpoch;
                AddInstant(cells, (days * NanosecondsPerDay) + BitConverter.ToInt64(value));
                break;
            case (_, PhysicalType.Float):
                AddShort(cells, BitConverter.ToSingle(value));
                break;
            case (_, PhysicalType.Double):
                cells.Add(BitConverter.ToDouble(value));
                break;
            default:
                cells.Add(value);
                break;
        }
    }

    // The numbers are those of the members of the specification's LogicalType and TimeUnit.
    private static (Meaning Meaning, long Scale, bool IsUtc) OfLogicalType(ThriftStruct logical)
    {
        const int String = 1, Enum = 4, Decimal = 5, Date = 6, Time = 7, Timestamp = 8, Integer = 10, Null = 11, Uuid = 14, Float16 = 15;
        ThriftStruct details = logical.Struct(logical.Choice)!;
        long Unit() => details.Struct(2)!.Choice switch { 1 => NanosecondsPerMillisecond, 2 => NanosecondsPerMicrosecond, _ => 1 };
        return logical.Choice switch
        {
            String or Enum or Null => (Meaning.AsStored, 0, false),
            Decimal => (Meaning.Decimal, details.Integer(1) ?? 0, false),
            Date => (Meaning.Instant, NanosecondsPerDay, false),
            Time => (Meaning.Time, Unit(), false),
            Timestamp => (Meaning.Instant, Unit(), details.Flag(1) == true),
            Integer => (details.Flag(2) == false ? Meaning.Unsigned : Meaning.AsStored, 0, false),
            Uuid => (Meaning.Identifier, 0, false),
            Float16 => (Meaning.Float16, 0, false),
            _ => (Meaning.Opaque, 0, false),
        };
    }

    // The older annotation, in the numbers of the specification's ConvertedType.
    private static (Meaning Meaning, long Scale, bool IsUtc) OfConvertedType(int? type, int scale)
    {
        const int Decimal = 5, Date = 6, TimeMillis = 7, TimeMicros = 8, TimestampMillis = 9, TimestampMicros = 10;
        const int UInt8 = 11, UInt64 = 14, Json = 19, Bson = 20, Interval = 21;
        return type switch
        {
            Decimal => (Meaning.Decimal, scale, false),
            Date => (Meaning.Instant, NanosecondsPerDay, false),
            TimeMillis => (Meaning.Time, NanosecondsPerMillisecond, false),
            TimeMicros => (Meaning.Time, NanosecondsPerMicrosecond, false),
            TimestampMillis => (Meaning.Instant, NanosecondsPerMillisecond, true),
            TimestampMicros => (Meaning.Instant, NanosecondsPerMicrosecond, true),
            >= UInt8 and <= UInt64 => (Meaning.Unsigned, 0, false),
            Json or Bson or Interval => (Meaning.Opaque, 0, false),
            _ => (Meaning.AsStored, 0, false),
        };
    }

    private static long Integer(ReadOnlySpan<byte> value) =>
        value.Length == sizeof(int) ? BitConverter.ToInt32(value) : BitConverter.ToInt64(value);

    // A short float is taken for the shortest decimal that gives it, so that 100.1 does not become 100.0999985.
    private static void AddShort<T>(RowCollector cells, T number)
        where T : IUtf8SpanFormattable
    {
        Span<byte> text = stackalloc byte[32];
        number.TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
        cells.Add(double.Parse(text[..length], CultureInfo.InvariantCulture));
    }

    private static void AddInstant(RowCollector cells, Int128 nanosecondsSinceEpoch)
    {
        Int128 ticks = DateTime.UnixEpoch.Ticks + (nanosecondsSinceEpoch / TimeSpan.NanosecondsPerTick);
        if (ticks >= 0 && ticks <= DateTime.MaxValue.Ticks)
        {
            cells.Add(new DateTime((long)ticks));
        }
        else
        {
            cells.Add("not in the years 1 to 9999");
        }
    }

    private void AddDecimal(RowCollector cells, BigInteger digits)
    {
        if (_scale == 0 && digits >= long.MinValue && digits <= long.MaxValue)
        {
            cells.AddInteger((long)digits);
        }
        else
        {
            cells.Add(double.Parse(FormattableString.Invariant($"{digits}E{-_scale}"), CultureInfo.InvariantCulture));
        }
    }
}
