namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>The pages of one column in one row group. The numbers of its fields are those of the specification's ColumnChunk.</summary>
internal sealed class ColumnChunk
{
    private const int PathField = 1, MetadataField = 3, EncryptionField = 8;
    private const int CodecField = 4, DataOffsetField = 9, DictionaryOffsetField = 11;

    private readonly ParquetColumn _column;
    private readonly ReadContext _context;
    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly Codec _codec;
    private readonly long _rows;

    public ColumnChunk(ThriftStruct chunk, ParquetColumn column, long rows, ReadOnlyMemory<byte> file, ReadContext context)
    {
        if (chunk.Has(EncryptionField))
        {
            throw ParquetTable.Encrypted(context);
        }

        if (chunk.Text(PathField) is { Length: > 0 })
        {
            throw context.Error("this Parquet file only describes the other files of its data set. Name one of those.");
        }

        // Some writers give an offset of zero for a dictionary that is not there, or for the data of one that is.
        ThriftStruct metadata = chunk.Struct(MetadataField)!;
        long?[] offsets = [metadata.Long(DataOffsetField), metadata.Long(DictionaryOffsetField)];
        _bytes = file[checked((int)offsets.Where(offset => offset > 0).Min()!)..];
        _codec = (Codec)metadata.Integer(CodecField)!;
        _column = column;
        _rows = rows;
        _context = context;
    }

    /// <summary>The pages, up to the one that has the last row. A chunk's own size is not used, since some writers get it wrong.</summary>
    public IEnumerable<Page> Pages()
    {
        ByteReader reader = new(_bytes);
        for (long left = _rows; left > 0;)
        {
            _context.Cancellation.ThrowIfCancellationRequested();
            Page page = new(reader);
            left -= page.IsData ? page.Count : 0;
            yield return left >= 0 ? page : throw new InvalidDataException("A column has more values than its row group has rows.");
        }
    }

    /// <summary>Adds the cell of the next row at each step. Only one page and the dictionary are unpacked at a time.</summary>
    public IEnumerator<bool> AddTo(RowCollector cells)
    {
        Func<int, ReadOnlyMemory<byte>>? dictionary = null;
        foreach (Page page in Pages().Where(page => page.IsData || page.IsDictionary))
        {
            RefuseUnknown(page);
            (ReadOnlyMemory<byte> bytes, IEnumerable<int> levels) = page.Unpack(_codec, _column.PresentLevel);
            if (page.IsDictionary)
            {
                dictionary = PageValues.Dictionary(bytes, page.Count, _column);
                continue;
            }

            using IEnumerator<ReadOnlyMemory<byte>> values = PageValues.Decode(bytes, page, _column, dictionary).GetEnumerator();
            foreach (int level in levels.Take(page.Count))
            {
                if (level < _column.PresentLevel)
                {
                    cells.AddEmpty();
                }
                else
                {
                    _column.AddTo(cells, values.MoveNext() ? values.Current.Span : throw new EndOfStreamException());
                }

                yield return true;
            }
        }
    }

    private void RefuseUnknown(Page page)
    {
        string? unknown = _codec == Codec.Lzo ? "LZO compression"
            : !Enum.IsDefined(_codec) ? "an unknown compression"
            : !PageValues.IsKnown(page.Encoding) ? "an unknown encoding"
            : null;
        if (unknown is not null)
        {
            throw _context.NotRead(
                $"a Parquet file with {unknown} in {Wording.Quote(_column.Name)}", "Save it again with the writer's default settings.");
        }
    }
}
