namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>
/// Reads a Parquet file, whose columns' names count as its first row. Parquet.Net, which writes the format here, lacks some encodings,
/// converts times through the machine's zone and cannot be kept within a limit, so the pages are decoded in this folder.
/// </summary>
internal sealed class ParquetTable
{
    // The fields of the specification's FileMetaData and RowGroup.
    private const int SchemaField = 2, RowGroupsField = 4, ChunksField = 1, RowCountField = 3;

    // Text that is longer than this on average, and comes to more than that in all, is remarks or documents, and is left packed.
    private const int LongestUsualText = 64, MostLongText = 4 << 20;

    private readonly byte[] _bytes;
    private readonly ReadContext _context;
    private readonly ThriftStruct _footer;
    private readonly ParquetSchema _schema;

    private ParquetTable(byte[] bytes, ReadContext context)
    {
        _bytes = bytes;
        _context = context;

        // A file ends with its footer, that footer's length, and the mark with which it starts.
        int end = bytes.AsSpan().EndsWith(Mark) ? bytes.Length - Mark.Length - sizeof(int) : throw new EndOfStreamException();
        _footer = new(new ByteReader(bytes.AsMemory((end - BitConverter.ToInt32(bytes, end))..end)));
        _schema = new(_footer.Structs(SchemaField), context);
    }

    private static ReadOnlySpan<byte> Mark => "PAR1"u8;

    private static ReadOnlySpan<byte> EncryptedMark => "PARE"u8;

    private List<ParquetColumn> Columns => _schema.Columns;

    public static bool Marks(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(Mark) || (bytes.StartsWith(EncryptedMark) && bytes.EndsWith(EncryptedMark));

    public static DataFileException Encrypted(ReadContext context) =>
        context.NotRead("an encrypted Parquet file", "Save a copy without encryption.");

    public static List<Row> ReadRows(byte[] bytes, ReadContext context) => bytes.AsSpan().StartsWith(EncryptedMark)
        ? throw Encrypted(context)
        : FileContent.UnlessDamaged("Parquet", context, () => new ParquetTable(bytes, context).ReadRows());

    private List<Row> ReadRows()
    {
        long rows = _footer.Structs(RowGroupsField).Sum(group => (long)checked((ulong)group.Long(RowCountField)!));
        Limits.CheckTable(rows + 1, Columns.Count, _context);
        if (rows == 0 || Columns.Count == 0)
        {
            throw _context.Error(rows == 0
                ? "this Parquet file has no rows."
                : $"this Parquet file has only lists or maps ({Wording.List(_schema.LeftOut)}). Save it with one value in each cell.");
        }

        bool[] isLeftPacked = FindLongText(rows);
        Describe(isLeftPacked);
        RowCollector cells = new(_context, GC.AllocateUninitializedArray<byte>((int)Math.Min(Limits.Bytes, ExpectedBytes(rows))));
        cells.Rows.Capacity = (int)rows + 1;
        Columns.ForEach(column => cells.Add(column.Name));
        cells.EndRow();
        foreach ((long count, ColumnChunk[] chunks) in RowGroups())
        {
            IEnumerator<bool>?[] steps = [.. chunks.Select((chunk, i) => isLeftPacked[i] ? null : chunk.AddTo(cells))];
            for (long row = 0; row < count; row++)
            {
                foreach (IEnumerator<bool>? step in steps)
                {
                    if (step is null)
                    {
                        cells.Add(ParquetColumn.Placeholder);
                    }
                    else if (!step.MoveNext())
                    {
                        throw new EndOfStreamException();
                    }
                }

                cells.EndRow();
            }
        }

        _context.Options = _context.Options with { HeaderLine = _context.Options.HeaderLine ?? 1 };
        _context.HasOnlyRecords = true;
        return cells.ToGrid();
    }

    private long ExpectedBytes(long rows) => Columns.Sum(column => column.Name.Length + (rows * (column.IsNumber ? sizeof(double) : 20)));

    private IEnumerable<(long Rows, ColumnChunk[] Chunks)> RowGroups()
    {
        Dictionary<int, ParquetColumn> byIndex = Columns.ToDictionary(column => column.Index);
        foreach (ThriftStruct group in _footer.Structs(RowGroupsField).Where(group => group.Long(RowCountField) > 0))
        {
            long rows = group.Long(RowCountField)!.Value;
            ColumnChunk[] chunks =
            [
                .. group.Structs(ChunksField).Index().Where(chunk => byIndex.ContainsKey(chunk.Index))
                    .Select(chunk => new ColumnChunk(chunk.Item, byIndex[chunk.Index], rows, _bytes, _context)),
            ];
            yield return chunks.Length == Columns.Count ? (rows, chunks) : throw new InvalidDataException("A row group lacks a column.");
        }
    }

    /// <summary>Says which columns to leave packed, and holds the others to the limit, from the headers of their pages alone.</summary>
    private bool[] FindLongText(long rows)
    {
        long[] unpacked = new long[Columns.Count];
        double[] spelledOut = new double[Columns.Count];
        long stored = 0;
        foreach ((long count, ColumnChunk[] chunks) in RowGroups())
        {
            foreach ((int i, Page page) in chunks.SelectMany((chunk, i) => chunk.Pages().Select(page => (i, page))))
            {
                // Chunks that shared their pages could make a small file take any time.
                ArgumentOutOfRangeException.ThrowIfGreaterThan(stored += page.StoredSize, _bytes.Length);
                unpacked[i] += page.UnpackedSize;
                spelledOut[i] += page.IsDictionary ? (double)page.UnpackedSize / Math.Max(1, page.Count) * count : page.UnpackedSize;
            }
        }

        long most = Math.Max(MostLongText, LongestUsualText * rows);
        bool[] isLong = [.. Columns.Select((column, i) => !column.IsNumber && spelledOut[i] > most)];
        Limits.Check(unpacked.Where((_, i) => !isLong[i]).Sum(), Limits.Bytes, "bytes", _context);
        return isLong;
    }

    private void Describe(bool[] isLeftPacked)
    {
        _context.Notes.Add("Format: Parquet.");
        string[] leftOut = [.. _schema.LeftOut, .. Columns.Where((_, i) => isLeftPacked[i]).Select(column => column.Name)];
        if (leftOut.Length > 0)
        {
            _context.Notes.Add($"Not read, as lists, structures or long text: {Wording.List(leftOut)}.");
        }

        if (Columns.Exists(column => column.IsUtc))
        {
            _context.Notes.Add("Times: in UTC, as they are stored.");
        }
    }
}
