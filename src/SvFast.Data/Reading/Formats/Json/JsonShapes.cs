using System.Text.Json;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Json;

/// <summary>Recognises the shapes in which JSON holds a table. Each method gives null for a value of another shape.</summary>
internal static class JsonShapes
{
    /// <summary>How many members of an array or an object are looked at to tell its shape.</summary>
    public const int SampleSize = 20;

    public static bool IsScalar(JsonElement value) => value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array);

    public static bool IsList(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() > 0 && value.EnumerateArray().All(IsScalar);

    /// <summary>An array of records, of arrays of values, or of single values.</summary>
    public static JsonTable? OfArray(JsonElement array, string name)
    {
        JsonElement.ArrayEnumerator items = array.EnumerateArray();
        return IsList(array) ? new(name, array.GetArrayLength(), items.Select(item => FieldsOf(item, name)))
            : AreRows(items) ? new(name, items.Count(IsRow), items.Where(IsRow).Select(item => FieldsOf(item, "")))
            : null;

        static bool IsRow(JsonElement item) => item.ValueKind != JsonValueKind.Null;
    }

    /// <summary>An object whose keys are dates or row numbers, and whose values are records, arrays of values or single values.</summary>
    public static JsonTable? OfKeyedRows(JsonElement value, string name)
    {
        if (KeyHeading(value) is not { } heading)
        {
            return null;
        }

        JsonElement.ObjectEnumerator rows = value.EnumerateObject();
        bool holdsRows = rows.All(row => IsScalar(row.Value)) || AreRows(rows.Select(row => row.Value), listsToo: heading == "date");
        return holdsRows
            ? new(name, rows.Count(), rows.Select(row => FieldsOf(row.Value, name).Prepend(new(heading, default, row.Name))))
            : null;
    }

    /// <summary>An object of columns, each an object whose keys are dates or row numbers.</summary>
    public static JsonTable? OfKeyedColumns(JsonElement value, string name, ReadContext context)
    {
        static bool IsColumn(JsonProperty member) =>
            KeyHeading(member.Value) is not null && member.Value.EnumerateObject().All(cell => IsScalar(cell.Value));
        JsonProperty[] columns = [.. value.EnumerateObject().Where(IsColumn).Take(Limits.Columns + 1)];
        if (columns.Length == 0 || KeyHeading(value) == "date")
        {
            return null;
        }

        // The row of names and the column of keys count too.
        Limits.CheckTable(columns.Max(column => column.Value.GetPropertyCount()) + 1, columns.Length + 1, context);
        string heading = KeyHeading(columns[0].Value)!;
        OrderedDictionary<string, List<Field>> rows = [];
        foreach (JsonProperty column in columns)
        {
            string columnName = column.Name;
            foreach (JsonProperty cell in column.Value.EnumerateObject())
            {
                string key = cell.Name;
                if (!rows.TryGetValue(key, out List<Field>? row))
                {
                    rows.Add(key, row = new(2) { new(heading, default, key) });
                    Limits.CheckTable(rows.Count, columns.Length + 1, context);
                }

                row.Add(new(columnName, cell.Value));
            }
        }

        return new(name, rows.Count, rows.Values);
    }

    /// <summary>An object with an array of arrays of values, beside the names of their columns or an index of their rows.</summary>
    public static JsonTable? OfSplit(JsonElement value, string name)
    {
        JsonProperty[] arrays =
            [.. value.EnumerateObject().Where(member => member.Value.ValueKind == JsonValueKind.Array).Take(SampleSize)];
        JsonElement data = arrays.Select(member => member.Value)
            .Where(array => array.GetArrayLength() > 0 && array.EnumerateArray().All(IsList))
            .OrderByDescending(array => array.GetArrayLength()).FirstOrDefault();
        if (data.ValueKind == JsonValueKind.Undefined)
        {
            return null;
        }

        int count = data.GetArrayLength();
        JsonElement index = arrays.FirstOrDefault(member => member.Value.GetArrayLength() == count && IsList(member.Value)
            && (member.Name == "index" || JsonTable.IsDate(TextOf(member.Value[0])))).Value;
        string[]? names = arrays.Where(member => member.Name != "index" && member.Value.GetArrayLength() == data[0].GetArrayLength())
            .Select(NamesIn).FirstOrDefault(found => found is not null);
        if (names is null && index.ValueKind == JsonValueKind.Undefined)
        {
            return null;
        }

        IEnumerable<IEnumerable<Field>> rows = data.EnumerateArray()
            .Select(row => row.EnumerateArray().Select((cell, i) => new Field(names?.ElementAtOrDefault(i) ?? "", cell)));
        if (index.ValueKind != JsonValueKind.Undefined)
        {
            string heading = JsonTable.IsDate(TextOf(index[0])) || JsonTable.IsDate(TextOf(index[count - 1])) ? "date" : "index";
            rows = rows.Zip(index.EnumerateArray(), (row, key) => row.Prepend(new(heading, key)));
        }

        return new(name, count, rows);
    }

    /// <summary>An object of columns, each an array of values. Arrays of the same length that lie deeper in it belong to them.</summary>
    public static JsonTable? OfColumns(JsonElement value, string name, ReadContext context)
    {
        JsonProperty[] own = [.. value.EnumerateObject().Where(member => IsList(member.Value)).Take(Limits.Columns + 1)];
        int count = own.Select(member => member.Value.GetArrayLength()).DefaultIfEmpty().Max();
        if (count < 2)
        {
            return null;
        }

        Field[] columns = [.. ListsIn(value, "").Where(list => list.Value.GetArrayLength() == count).Take(Limits.Columns + 1)];
        Limits.CheckTable(count, columns.Length, context);
        JsonTable table = new(name, count, Across(columns, count));

        // A short array is a setting or a list of names. One of numbers or dates that is nearly as long has lost some, at unknown places.
        Field odd = ListsIn(value, "").Where(list => list.Value.GetArrayLength() < count && 2 * list.Value.GetArrayLength() > count)
            .FirstOrDefault(list => CellText.IsNumber(TextOf(list.Value[0])) || JsonTable.IsDate(TextOf(list.Value[0])));
        return odd.Name is null || !(table.HasDates || JsonTable.IsDate(TextOf(odd.Value[0])) || count > SampleSize)
            ? table
            : throw context.Error(
                $"{Wording.Quote(odd.Name)} has {odd.Value.GetArrayLength()} values and {Wording.Quote(columns[0].Name)} has {count}, "
                + "so they cannot be set side by side. Write null for each value that is missing.");
    }

    public static string TextOf(JsonElement value) => new Field("", value).Text;

    private static bool AreRows(IEnumerable<JsonElement> items, bool listsToo = true)
    {
        items = items.Where(item => item.ValueKind != JsonValueKind.Null);
        return items.Any() && (items.All(item => item.ValueKind == JsonValueKind.Object) || (listsToo && items.All(IsValues)));

        static bool IsValues(JsonElement item) => item.ValueKind == JsonValueKind.Array && item.EnumerateArray().All(IsScalar);
    }

    /// <summary>The heading for an object's keys, if they are dates or count its rows.</summary>
    private static string? KeyHeading(JsonElement value)
    {
        string[] keys =
            value.ValueKind == JsonValueKind.Object ? [.. value.EnumerateObject().Take(SampleSize).Select(one => one.Name)] : [];
        return keys.Length == 0 ? null
            : 2 * keys.Count(JsonTable.IsDate) > keys.Length ? "date"
            : !keys.All(key => CellText.IsDigits(key.AsSpan().TrimStart('-'))) ? null
            : keys[^1].Length < JsonTable.ShortestNumericDate ? "index"
            : "date";
    }

    /// <summary>The cells of a row. Arrays inside a record are details, such as the conditions of a trade, and are left out.</summary>
    private static IEnumerable<Field> FieldsOf(JsonElement row, string nameOfSingle) => row.ValueKind switch
    {
        JsonValueKind.Object => MembersOf(row, ""),
        JsonValueKind.Array => row.EnumerateArray().Select(cell => new Field("", cell)),
        _ => [new(nameOfSingle.Length > 0 ? nameOfSingle : "value", row)],
    };

    // An object with one member, as in "USD": {"v": 1.1}, is named by its own key.
    private static IEnumerable<Field> MembersOf(JsonElement record, string path)
    {
        bool isWrapper = path.Length > 0 && record.GetPropertyCount() == 1;
        foreach (JsonProperty member in record.EnumerateObject())
        {
            string name = isWrapper ? path : Join(path, member.Name);
            if (IsScalar(member.Value))
            {
                yield return new(name, member.Value);
            }

            foreach (Field inner in member.Value.ValueKind == JsonValueKind.Object ? MembersOf(member.Value, name) : [])
            {
                yield return inner;
            }
        }
    }

    private static string Join(string path, string key) => path.Length == 0 ? key : path + JsonHeadings.Joint + key;

    private static IEnumerable<Field> ListsIn(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => ListsIn(member.Value, Join(path, member.Name))),
        JsonValueKind.Array when IsList(value) => [new(path, value)],
        JsonValueKind.Array when value.GetArrayLength() == 1 => ListsIn(value[0], path),
        _ => [],
    };

    // Indexing an array of single values takes constant time.
    private static IEnumerable<IEnumerable<Field>> Across(Field[] columns, int count) =>
        Enumerable.Range(0, count).Select(row => columns.Select(column => column with { Value = column.Value[row] }));

    /// <summary>The names in an array of strings, or of objects that each have a name; null for any other array.</summary>
    private static string[]? NamesIn(JsonProperty member)
    {
        bool isNamedSo = member.Name is "columns" or "column_names" or "fields";
        string?[] names = [.. member.Value.EnumerateArray().Take(Limits.Columns + 1).Select(item => item.ValueKind switch
        {
            JsonValueKind.String when isNamedSo || !JsonTable.IsDate(item.GetString()!) => item.GetString(),
            JsonValueKind.Number when isNamedSo => item.GetRawText(),
            JsonValueKind.Object when item.TryGetProperty("name", out JsonElement name) => TextOf(name),
            JsonValueKind.Array when isNamedSo && IsList(item) => string.Join(JsonHeadings.Joint, item.EnumerateArray().Select(TextOf)),
            _ => null,
        })];
        return names.Contains(null) ? null : [.. names.OfType<string>()];
    }
}
