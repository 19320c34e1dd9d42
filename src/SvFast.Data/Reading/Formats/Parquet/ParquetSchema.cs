namespace SvFast.Data.Reading.Formats.Parquet;

/// <summary>Finds the columns of a Parquet file that have one value in each row.</summary>
internal sealed class ParquetSchema
{
    private const int RepetitionField = 3, NameField = 4, ChildrenField = 5;
    private const int Optional = 1, Repeated = 2;

    private readonly IEnumerator<ThriftStruct> _elements;
    private readonly ReadContext _context;
    private readonly List<ParquetColumn> _single = [];
    private int _leaves;

    /// <summary>Walks the schema, which lists a tree depth first.</summary>
    public ParquetSchema(IEnumerable<ThriftStruct> elements, ReadContext context)
    {
        _context = context;
        _elements = elements.GetEnumerator();
        List<(string Name, int FirstLeaf)> fields = [];
        for (int count = Next().Integer(ChildrenField) ?? 0; count > 0; count--)
        {
            ThriftStruct element = Next();
            fields.Add((element.Text(NameField)!, _leaves));
            Limits.Check(fields.Count, Limits.Columns, "columns", context);
            Visit(element, "", level: 0, isRepeated: false, depth: 0);
        }

        // Beside plain columns of numbers, a structure holds details that would only be taken for further series.
        Columns = _single.Exists(column => column is { IsNested: false, IsNumber: true })
            ? _single.FindAll(column => !column.IsNested)
            : _single;
        HashSet<int> read = [.. Columns.Select(column => column.Index)];
        LeftOut = [.. fields.Where(field => !read.Contains(field.FirstLeaf)).Select(field => field.Name)];
    }

    public List<ParquetColumn> Columns { get; }

    /// <summary>The names of the lists, maps and structures that are not read.</summary>
    public string[] LeftOut { get; }

    private ThriftStruct Next() => _elements.MoveNext() ? _elements.Current : throw new EndOfStreamException();

    private void Visit(ThriftStruct element, string parents, int level, bool isRepeated, int depth)
    {
        const int TypeField = 1;
        Limits.Check(depth, Limits.Depth, "levels of nesting", _context);
        string name = parents + element.Text(NameField);
        level += element.Integer(RepetitionField) == Optional ? 1 : 0;
        isRepeated |= element.Integer(RepetitionField) == Repeated;
        int children = element.Integer(ChildrenField) ?? 0;
        for (int i = 0; i < children; i++)
        {
            Visit(Next(), $"{name[..Math.Min(name.Length, ParquetColumn.LongestValue)]}.", level, isRepeated, depth + 1);
        }

        if (children == 0 && element.Has(TypeField))
        {
            if (!isRepeated)
            {
                _single.Add(new(element) { Name = name, Index = _leaves, IsNested = depth > 0, PresentLevel = level });
                Limits.Check(_single.Count, Limits.Columns, "columns", _context);
            }

            _leaves++;
        }
    }
}
