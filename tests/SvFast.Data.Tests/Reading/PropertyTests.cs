using System.Globalization;
using System.Text;

namespace SvFast.Data.Tests.Reading;

public class PropertyTests
{
    private static readonly string[] DateFormats =
        ["yyyy-MM-dd", "yyyyMMdd", "dd.MM.yyyy", "M/d/yyyy", "dd/MM/yy", "MMM d, yyyy", "dd-MMM-yy", "yyyy/M/d", "yyyy-MM-ddTHH:mm:ssZ"];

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
        string dateFormat = Pick(random, DateFormats);
        NumberFormatInfo numbers = Pick(random, Style(".", ""), Style(".", ","), Style(",", "."), Style(",", " "), Style(".", "'"));
        string unit = Pick(random, "", "", "$", "£");
        bool quotesAll = random.Next(3) == 0;
        bool numbered = random.Next(3) == 0;
        string Line(string number, params string[] cells) => string.Join(
            separator, (numbered ? [number, .. cells] : cells).Select(c => quotesAll || c.Contains(separator) ? $"\"{c}\"" : c));

        int[] order = [.. Enumerable.Range(0, values.Length)];
        List<string> lines = [.. Pick(random, order, [.. order.Reverse()]).Select((day, row) => Line(
            $"{row + 1}",
            start.AddDays(day).ToString(dateFormat, CultureInfo.InvariantCulture),
            unit + values[day].ToString("N2", numbers)))];
        lines.InsertRange(random.Next(1, lines.Count), Pick<string[]>(random, [], [""]));
        string header = Line("", Pick(random, "Date", "Datum", "when"), Pick(random, "ABC", "Société"));
        lines.InsertRange(0, Pick<string[]>(random, [], [header], ["A title, with a comma", "", header]));
        lines.AddRange(Pick<string[]>(random, [], [""], ["", "Source: made up"], ["", "Annual", header, lines[^1]]));
        return string.Join(Pick(random, "\n", "\r\n", "\r"), lines);
    }

    private static NumberFormatInfo Style(string decimalMark, string groupMark) =>
        new() { NumberDecimalSeparator = decimalMark, NumberGroupSeparator = groupMark };
}
