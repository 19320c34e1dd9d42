namespace SvFast.Data.Reading;

/// <summary>What every stage of one reading shares: the options, and the notes and warnings for the user.</summary>
internal sealed class ReadContext(string name, ReadOptions options, CancellationToken cancellation)
{
    public string Name => name;

    /// <summary>The user's options, with what a format settles in their place, such as the line of its header.</summary>
    public ReadOptions Options { get; set; } = options;

    public CancellationToken Cancellation => cancellation;

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Whether the cells were split from lines of text.</summary>
    public bool IsDelimitedText { get; set; }

    /// <summary>The separator of a text file; null for a single column and for other formats.</summary>
    public char? Separator { get; set; }

    /// <summary>Whether the format stores numbers as numbers, which then reach the later stages with a decimal point.</summary>
    public bool HasTypedNumbers { get; set; }

    /// <summary>Whether the format holds nothing but records below its names, so that no row is a remark or a further header.</summary>
    public bool HasOnlyRecords { get; set; }

    public string At(int line, string message) => $"{name}, line {line}: {message}";

    public DataFileException Error(string message, Exception? cause = null) => new($"{name}: {message}", cause);

    public DataFileException Error(int line, string message) => new(At(line, message));

    /// <summary>The refusal of a file that may well be whole, but is in a form that is not read.</summary>
    public DataFileException NotRead(string what, string remedy) => Error($"this is {what}, which cannot be read. {remedy}");

    public DataFileException Damaged(string format, Exception? cause = null) =>
        Error($"this {format} file is damaged or cut short. Download or save it again.", cause);
}
