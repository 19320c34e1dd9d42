using System.Globalization;
using SvFast.Data.Reading.Cells;

namespace SvFast.Data.Reading.Tables;

/// <summary>What most of a column's cells are.</summary>
internal enum Content
{
    Nothing,
    Numbers,
    Dates,
    Times,
    Text,
}

/// <summary>A column, with its cell of the header and, in a header of two rows, the ticker above or below it.</summary>
internal sealed record Column(int Index, Content Content, string Heading = "", string Group = "")
{
    public Role Role => Vocabulary.RoleOf(Heading);

    /// <summary>Whether it holds written dates, or is headed as dates.</summary>
    public bool SeemsDates => Content == Content.Dates || (Content == Content.Numbers && Role == Role.Date);

    public string Name { get; init; } = $"column {Index + 1}";
}

/// <summary>The rows of data in a file, and their columns.</summary>
internal sealed record Table(List<Row> Rows, List<Column> Columns)
{
    /// <summary>The value of an option that says that there is no such column.</summary>
    public const string NoColumn = "none";

    public Column? Find(string name) =>
        NameLookup.IndexOf(name, Columns.Select(column => column.Name)) is { } index ? Columns[index]
        : int.TryParse(name, CultureInfo.InvariantCulture, out int position) ? Columns.ElementAtOrDefault(position - 1)
        : null;

    /// <summary>The column that an option names; null for <see cref="NoColumn"/>.</summary>
    public Column? Require(string name, string option, ReadContext context) => name == NoColumn
        ? null
        : Find(name) ?? throw context.Error(
            $"there is no column {Wording.Quote(name)}. Give {option} one of {Wording.List(Columns.Select(column => column.Name))}.");
}
