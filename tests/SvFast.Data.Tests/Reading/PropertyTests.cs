using System.Globalization;
using System.Text;

namespace SvFast.Data.Tests.Reading;

public class PropertyTests
{
    private static readonly string[] DateFormats =
        ["yyyy-MM-dd", "yyyyMMdd", "dd.MM.yyyy", "M/d/yyyy", "dd/MM/yy", "MMM d, yyyy", "dd-MMM-yy", "yyyy/M/d", "yyyy-MM-ddTHH:mm:ssZ"];

    // The formats of the cells of a date that is spread over columns, and their headings.
    private static readonly (string[] Formats, string[] Headings)[] DateParts =
    [
        (["yyyy", "%M", "%d"], ["year", "month", "day"]),
        (["dd", "MM", "yyyy"], ["Tag", "Monat", "Jahr"]),
        (["MMM", "%d", "yyyy"], ["Month", "Day", "Year"]),
    ];

    [Fact]
    public void A_series_survives_any_combination_of_forms()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            Random random = new(seed);
            bool isReturns = random.Next(2) == 0;
            double level = 1000;
            double[] values = [.. Enumerable.Range(0, random.Next(45, 90)).Select(
                _ => Math.Round(isReturns ? (4 * random.NextDouble()) - 2 : level += (20 * random.NextDouble()) - 10, 2))];
            DateTime start = new DateTime(1990, 1, 1).AddDays(random.Next(12_000));
            string text = Write(values, start, random);
            Encoding encoding = Pick(random, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
            byte[] bytes = [.. Pick(random, [], encoding.GetPreamble()), .. encoding.GetBytes(text)];

            Exception? failure = Record.Exception(() =>
            {
                ReturnSeries returns = Inputs.Read(bytes).Single().ToReturns();
                Assert.Equal(isReturns ? values : Inputs.LogReturns(values), returns.Values.ToArray());
                Assert.Equal(start.AddDays(values.Length - 1), returns.Dates[^1]);
            });
            Assert.True(failure is null, $"Seed {seed}: {failure?.Message}\n{text[..200]}");
        }
    }

    [Fact]
    public void Series_with_their_own_dates_survive_any_layout()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Random random = new(seed);
            (DateTime[] Dates, double[] Prices)[] all = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => Traded(random))];
            string format = Pick(random, DateFormats);
            bool isNewestFirst = random.Next(2) == 0;
            string[][][] cells = [.. all.Select(one => one.Dates.Zip(one.Prices, (date, price) => new[]
            {
                date.ToString(format, CultureInfo.InvariantCulture), price.ToString("F2", CultureInfo.InvariantCulture),
            }).ToArray()).Select(rows => isNewestFirst ? [.. rows.Reverse()] : rows)];
            bool isLong = random.Next(3) == 0;
            string[] names = [.. all.Select((_, i) => isLong ? $"{600_101 + (7 * i)}" : $"S{i}")];
            string text = (isLong ? Stacked(cells, names, random) : SideBySide(cells, names, random))
                .Replace(';', Pick(random, ';', '\t', '|'));

            Exception? failure = Record.Exception(() =>
            {
                SeriesFile file = Inputs.Read(text);
                Assert.Empty(file.Warnings);
                Assert.Equal(names, file.Series.Select(series => series.Name));
                Assert.Equal(all.Select(one => one.Dates[1..]), file.Series.Select(series => series.ToReturns().Dates.ToArray()));
                Assert.Equal(all.Select(one => Inputs.LogReturns(one.Prices)), file.Series.Select(one => one.ToReturns().Values.ToArray()));
            });
            Assert.True(failure is null, $"Seed {seed}: {failure?.Message}\n{text[..200]}");
        }
    }

    [Fact]
    public async Task Damaged_files_are_read_or_refused_but_never_crash()
    {
        byte[][] samples =
        [
            .. Directory.GetFiles(Inputs.Sample("")).Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
            BinaryFormatTests.Workbook(),
            await BinaryFormatTests.ParquetAsync(),
        ];
        Random random = new(1);
        for (int trial = 0; trial < 10_000; trial++)
        {
            byte[] whole = Pick(random, samples);
            byte[] bytes = whole[..Pick(random, whole.Length, random.Next(1, whole.Length))];
            for (int changes = random.Next(6); changes > 0; changes--)
            {
                bytes[random.Next(bytes.Length)] = Pick(random, (byte)random.Next(256), Pick(random, "\n,;\" .-:09"u8.ToArray()));
            }

            Exception? failure = Record.Exception(() => Inputs.Read(bytes).Series[0].ToReturns().Labels);
            Assert.True(failure is null or DataFileException, $"Trial {trial}: {failure}");
        }
    }

    [Fact]
    public void Random_bytes_are_refused_in_one_line()
    {
        Random random = new(2);
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = new byte[random.Next(2000)];
            random.NextBytes(bytes);
            Assert.DoesNotContain('\n', Assert.Throws<DataFileException>(() => Inputs.Read(bytes).Single().ToReturns()).Message);
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Write(double[] values, DateTime start, Random random)
    {
        char separator = Pick(random, ',', ';', '\t', '|');
        bool isSpread = random.Next(5) == 0;
        (string[] dateFormats, string[] dateHeadings) =
            isSpread ? Pick(random, DateParts) : ([Pick(random, DateFormats)], [Pick(random, "Date", "Datum", "when")]);
        bool isTaiwanese = !isSpread && random.Next(10) == 0 && start.Year > 2010;
        IEnumerable<string> DateCells(DateTime date) => isTaiwanese
            ? [$"{date.Year - 1911}/{date.Month:00}/{date.Day:00}"]
            : dateFormats.Select(format => date.ToString(format, CultureInfo.InvariantCulture));
        NumberFormatInfo numbers = Pick(random, Style(".", ""), Style(".", ","), Style(",", "."), Style(",", " "), Style(".", "'"));
        string unit = Pick(random, "", "", "$", "£");
        bool quotesAll = random.Next(3) == 0;
        bool numbered = random.Next(3) == 0;
        string Line(string number, params string[] cells) => string.Join(
            separator, (numbered ? [number, .. cells] : cells).Select(c => quotesAll || c.Contains(separator) ? $"\"{c}\"" : c));

        int[] order = [.. Enumerable.Range(0, values.Length)];
        List<string> lines = [.. Pick(random, order, [.. order.Reverse()]).Select((day, row) => Line(
            $"{row + 1}", [.. DateCells(start.AddDays(day)), unit + values[day].ToString("N2", numbers)]))];
        lines.InsertRange(random.Next(1, lines.Count), Pick<string[]>(random, [], [""]));
        string header = Line("", [.. dateHeadings, Pick(random, "ABC", "Société")]);
        lines.InsertRange(0, Pick<string[]>(random, [], [header], ["A title, with a comma", "", header]));
        lines.AddRange(Pick<string[]>(random, [], [""], ["", "Source: made up"], ["", "Annual", header, lines[^1]]));
        return string.Join(Pick(random, "\n", "\r\n", "\r"), lines);
    }

    /// <summary>Prices on most of the days of a period that differs from one call to the next.</summary>
    private static (DateTime[] Dates, double[] Prices) Traded(Random random)
    {
        DateTime[] dates = [.. Enumerable.Range(random.Next(15), random.Next(40, 90)).Where(_ => random.Next(8) > 0)
            .Select(day => new DateTime(2021, 3, 1).AddDays(day))];
        double level = 100;
        return (dates, Array.ConvertAll(dates, _ => Math.Round(level += random.NextDouble() - 0.3, 2)));
    }

    private static string SideBySide(string[][][] cells, string[] names, Random random)
    {
        string between = Pick(random, ";", ";;");
        string[] padding = Pick<string[]>(random, ["", ""], ["#N/A", "#N/A"]);
        string Line(Func<int, string[]> block) => string.Join(between, names.Select((_, i) => string.Join(';', block(i))));
        string[] header = Pick<string[]>(
            random,
            [Line(i => ["Date", names[i]])],
            [Line(i => [$"Date.{i}", names[i]])],
            [Line(i => [names[i], ""]), Line(_ => ["Date", "PX_LAST"])],
            [Line(i => ["", names[i]]), Line(_ => ["Date", "Close"])]);
        IEnumerable<string> rows = Enumerable.Range(0, cells.Max(one => one.Length))
            .Select(row => Line(i => cells[i].ElementAtOrDefault(row) ?? padding));
        return string.Join('\n', header.Concat(random.Next(2) == 0 ? rows : rows.Select(row => row.TrimEnd(';'))));
    }

    private static string Stacked(string[][][] cells, string[] names, Random random) =>
        $"{Pick(random, "Stkcd", "firm", "PERMNO")};date;close\n"
        + string.Join('\n', cells.SelectMany((rows, i) => rows.Select(row => $"{names[i]};{row[0]};{row[1]}")));

    private static NumberFormatInfo Style(string decimalMark, string groupMark) =>
        new() { NumberDecimalSeparator = decimalMark, NumberGroupSeparator = groupMark };
}
