using static System.FormattableString;

namespace SvFast.Data.Tests.Reading;

/// <summary>Made-up files whose columns are easily misread, and a way to write more.</summary>
internal static class ColumnSamples
{
    public static SeriesFile Read(string name, ReadOptions? options = null) =>
        SeriesFile.Read(TestFiles.InRepository($"tests/SvFast.Data.Tests/Samples/columns/{name}"), options);

    /// <summary>Reads a table whose lines are parted by a bar.</summary>
    public static SeriesFile Lines(string text, ReadOptions? options = null) => Inputs.Read(text.Replace('|', '\n'), options);

    public static string Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<DataFileException>(() => Lines(text, options).Single().ToReturns()).Message;

    /// <summary>A header, and a row for each day from Monday 2024-01-01 on.</summary>
    public static string Daily(string header, int days, Func<int, FormattableString> cells) => $"date,{header}" + string.Concat(
        Enumerable.Range(0, days).Select(t => $"|{new DateTime(2024, 1, 1).AddDays(t):yyyy-MM-dd},{Invariant(cells(t))}"));

    /// <summary>A price that wanders smoothly.</summary>
    public static double Price(int t) => Math.Round(100 + (10 * Math.Sin(t / 9.0)) + Noise(t), 3);

    /// <summary>A value between −1 and 1 that is unrelated to the one before.</summary>
    public static double Noise(int t) => Math.Round(Math.Sin(1.7 * (t + 1) * (t + 1)), 4);
}
