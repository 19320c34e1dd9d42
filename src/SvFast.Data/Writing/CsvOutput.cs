using System.Globalization;
using System.Text;

namespace SvFast.Data.Writing;

/// <summary>Writes CSV the same way everywhere: UTF-8, commas, line feeds, and numbers that read back to the bit.</summary>
internal sealed class CsvOutput(TextWriter writer)
{
    private bool _inRow;

    public static void Save(string path, Action<CsvOutput> write) => AtomicFile.Write(path, stream =>
    {
        using StreamWriter text = new(stream, new UTF8Encoding(false), leaveOpen: true);
        write(new(text));
    });

    /// <summary>Saves a row per day: its date or, without dates, its number, and then the numbers of <paramref name="row"/>.</summary>
    public static void SaveDays(string path, IReadOnlyList<DateTime>? dates, int days, IEnumerable<string> columns, Func<int, double[]> row)
    {
        string[] labels = DayLabels.Of(dates, days);
        Save(path, csv =>
        {
            csv.Header([DayLabels.Heading(dates), .. columns]);
            for (int day = 0; day < days; day++)
            {
                csv.Text(labels[day]).Numbers(row(day)).EndRow();
            }
        });
    }

    public void Header(params IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            Text(name);
        }

        EndRow();
    }

    /// <summary>
    /// A cell that stays text: quoted if it must be, and behind an apostrophe if a spreadsheet would run it as a formula.
    /// </summary>
    public CsvOutput Text(string value)
    {
        string escaped = value is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + value : value;
        return Cell(escaped.AsSpan().ContainsAny(",\"\r\n") ? $"\"{escaped.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : escaped);
    }

    /// <summary>A cell for each number; an empty one for NaN.</summary>
    public CsvOutput Numbers(params ReadOnlySpan<double> values)
    {
        Span<char> digits = stackalloc char[32];
        foreach (double value in values)
        {
            value.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            Cell(double.IsNaN(value) ? [] : digits[..length]);
        }

        return this;
    }

    public void EndRow()
    {
        writer.Write('\n');
        _inRow = false;
    }

    private CsvOutput Cell(ReadOnlySpan<char> text)
    {
        writer.Write(_inRow ? "," : "");
        writer.Write(text);
        _inRow = true;
        return this;
    }
}
