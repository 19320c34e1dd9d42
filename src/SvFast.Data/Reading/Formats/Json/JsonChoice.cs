using System.Text.Json;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Formats.Json;

/// <summary>Finds the tables of a JSON document among its wrappers and metadata, and chooses one or stacks several of a kind.</summary>
internal sealed class JsonChoice(ReadContext context)
{
    private const int ShortestTable = 3, LongestMessage = 200;
    private const string TickerHeading = "ticker";

    private int _found;

    public static JsonTable Choose(JsonElement root, ReadContext context)
    {
        List<JsonTable> tables = new JsonChoice(context).TablesIn(root, "").FindAll(table => table.HasNumbers);
        if (tables.Count == 0 || tables.TrueForAll(table => table.Count == 1))
        {
            // A service that refuses a request often says why in a document of its own.
            string said = Message(root) is { Length: > 0 } text ? $" It says: {text}" : "";
            throw context.Error($"this JSON holds no table of numbers. Check what was asked of the service.{said}");
        }

        JsonTable chosen = context.Options.Sheet is { } wanted ? Named(wanted, tables, context) : Best(tables, context);
        context.Notes.Add(chosen.Name.Length == 0 ? "Content: JSON." : $"Content: JSON, table {Wording.Quote(chosen.Name)}.");
        return chosen;
    }

    private static JsonTable Named(string wanted, List<JsonTable> tables, ReadContext context) =>
        NameLookup.IndexOf(wanted, tables.Select(table => table.Name)) is { } index
            ? Stack(tables.FindAll(table => table.Name == tables[index].Name))
            : throw context.Error(
                $"there is no table {Wording.Quote(wanted)}. Give --sheet one of {Wording.List(tables.Select(table => table.Name))}.");

    private static JsonTable Best(List<JsonTable> tables, ReadContext context)
    {
        List<JsonTable> kind = [.. tables.GroupBy(table => table.Signature).MaxBy(
            group => (group.Any(table => table.Count > 1), group.First().HasDates, group.Sum(table => table.Count)))!];

        // Prices, volumes and market values can have one shape, and are not three instruments.
        kind = kind.FindAll(table => Vocabulary.RoleOf(table.Name).IsPrice()) is [var prices] ? [prices] : kind;
        string[] others = [.. tables.Except<JsonTable>(kind, ReferenceEqualityComparer.Instance)
            .Where(table => table.Count >= ShortestTable).Select(table => table.Name)];
        if (others.Length > 0)
        {
            context.Warnings.Add($"The JSON has further tables, which were not read: {Wording.List(others)}. See --sheet.");
        }

        return Stack(kind);
    }

    /// <summary>Makes one long table of several, each of which gives its name to its rows as their ticker or their date.</summary>
    private static JsonTable Stack(List<JsonTable> tables)
    {
        if (tables.Count == 1)
        {
            return tables[0];
        }

        bool areDays = tables.TrueForAll(table => JsonTable.IsDate(table.Name));
        bool areNamed = tables.DistinctBy(table => table.Name).Count() == tables.Count;
        bool haveTickers = tables[0].Rows.First().Any(field => field.Name.ToUpperInvariant() is "TICKER" or "SYMBOL");
        IEnumerable<IEnumerable<Field>> Labelled(JsonTable table, int index)
        {
            Field label = new(areDays ? "date" : TickerHeading, default, areNamed ? table.Name : $"{table.Name} {index + 1}");
            return haveTickers && !areDays ? table.Rows : table.Rows.Select(row => row.Prepend(label));
        }

        return new("", tables.Sum(table => table.Count), tables.SelectMany(Labelled))
        {
            TickerColumn = areDays || haveTickers ? null : TickerHeading,
        };
    }

    /// <summary>The longest text of a document, on one line.</summary>
    private static string Message(JsonElement value) => value.ValueKind == JsonValueKind.String
        ? string.Concat(value.GetString()!.Take(LongestMessage).Select(c => char.IsControl(c) ? ' ' : c))
        : FirstMembers(value).Select(Message).MaxBy(text => text.Length) ?? "";

    /// <summary>The ticker that an object names, beside its table or in its metadata.</summary>
    private static string? TickerOf(JsonElement value) => value.EnumerateObject().Take(JsonShapes.SampleSize).Select(member =>
        member.Name.ToUpperInvariant() switch
        {
            "SYMBOL" or "TICKER" or "NAME" or "CODE" when JsonShapes.IsScalar(member.Value) => JsonShapes.TextOf(member.Value),
            "META" when member.Value.ValueKind == JsonValueKind.Object => TickerOf(member.Value),
            _ => null,
        }).FirstOrDefault(ticker => !string.IsNullOrEmpty(ticker));

    /// <summary>Gives the longest table of a wrapper the wrapper's name, which tells it from its like in the next wrapper.</summary>
    private static List<JsonTable> Rename(List<JsonTable> tables, string name, bool onlyIfOne = false)
    {
        JsonTable? longest = tables.MaxBy(table => table.Count);
        bool hasLike = onlyIfOne && longest is not null && tables.Count(table => table.Signature == longest.Signature) > 1;
        return hasLike ? tables : tables.ConvertAll(table => ReferenceEquals(table, longest) ? table with { Name = name } : table);
    }

    // A record may hold small arrays of its own, but not a run of dates.
    private static bool AreWrappers(JsonElement[] sample) => sample is [{ ValueKind: JsonValueKind.Object }]
        || 2 * sample.Count(member => member.ValueKind == JsonValueKind.Object && HasRunOfDates(member)) >= sample.Length;

    /// <summary>Whether a value has, at any depth, an object with several dates as keys or an array with dates in several items.</summary>
    private static bool HasRunOfDates(JsonElement value)
    {
        static bool IsDate(JsonElement cell) => JsonTable.IsDate(JsonShapes.TextOf(cell));
        static bool IsDated(JsonElement item) => IsDate(item) || FirstMembers(item).Any(IsDate);
        int dated = value.ValueKind == JsonValueKind.Object
            ? value.EnumerateObject().Take(ShortestTable).Count(member => JsonTable.IsDate(member.Name))
            : FirstMembers(value).Count(IsDated);
        return dated >= ShortestTable || FirstMembers(value).Any(HasRunOfDates);
    }

    private static IEnumerable<JsonElement> FirstMembers(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().Take(JsonShapes.SampleSize).Select(member => member.Value),
        JsonValueKind.Array => value.EnumerateArray().Take(JsonShapes.SampleSize),
        _ => [],
    };

    private List<JsonTable> TablesIn(JsonElement value, string name)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (JsonShapes.IsScalar(value))
        {
            return [];
        }

        bool isArray = value.ValueKind == JsonValueKind.Array;
        if (!isArray && (JsonShapes.OfSplit(value, name) ?? JsonShapes.OfKeyedColumns(value, name, context)) is { } whole)
        {
            return Found(whole);
        }

        // The members of an array, or of an object whose keys are dates or numbers, may be rows or may each wrap a table.
        JsonTable? rows = isArray ? JsonShapes.OfArray(value, name) : JsonShapes.OfKeyedRows(value, name);
        IEnumerable<JsonElement> members = isArray ? value.EnumerateArray() : value.EnumerateObject().Select(member => member.Value);
        if (rows is not null && !AreWrappers([.. members.Take(JsonShapes.SampleSize)]))
        {
            return Found(rows);
        }

        return isArray ? [.. members.SelectMany(item => TablesOfMember(item, name))] : TablesOfObject(value, name);
    }

    private List<JsonTable> TablesOfMember(JsonElement item, string name)
    {
        List<JsonTable> tables = TablesIn(item, name);
        return item.ValueKind == JsonValueKind.Object && TickerOf(item) is { } ticker ? Rename(tables, ticker) : tables;
    }

    private List<JsonTable> TablesOfObject(JsonElement value, string name)
    {
        JsonTable? columns = JsonShapes.OfColumns(value, name, context) is { HasNumbers: true } found ? found : null;
        List<JsonTable> tables = columns is null ? [] : Found(columns);
        foreach (JsonProperty member in value.EnumerateObject().Where(member => columns is null || !JsonShapes.IsList(member.Value)))
        {
            // What is as long as the columns is among them already.
            List<JsonTable> inner = TablesIn(member.Value, member.Name);
            inner = member.Value.ValueKind == JsonValueKind.Object ? Rename(inner, member.Name, onlyIfOne: true) : inner;
            tables.AddRange(inner.Where(table => table.Count != columns?.Count || table.HasDates));
        }

        return tables;
    }

    private List<JsonTable> Found(JsonTable table)
    {
        Limits.Check(++_found, Limits.Parts, "tables", context);
        return [table];
    }
}
